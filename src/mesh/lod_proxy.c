#include "mesh/lod_proxy.h"

#include "mesh/shapes.h"

enum { MAX_VERTICES = 20000 }; // In a finer mesh, seams are a small part.

/// Of its bounds' volume. A frame or an open crate has its vertices in the right places, but encloses less.
static const float MIN_BOX_FILL = 0.9f;

static bool can_stand_in(const mesh *geometry) {
    return geometry->topology == MESH_TRIANGLES && geometry->vertex_count <= MAX_VERTICES && !geometry->deforms;
}

mesh *mesh_seamless_proxy(mesh *geometry) {
    if (!geometry->uvs[0] || !can_stand_in(geometry)) return geometry;
    if (geometry->seamless_proxy) return geometry->seamless_proxy;
    report ignored = {0};
    mesh *copy = mesh_copy(geometry, &ignored);
    if (!copy) return geometry;
    free(copy->uvs[0]);
    free(copy->uvs[1]);
    free(copy->tangents);
    copy->uvs[0] = copy->uvs[1] = NULL;
    copy->tangents = NULL;
    return geometry->seamless_proxy = copy;
}

// How far the box's corners lie from the mesh, and the mesh's vertices from the box's faces.
static float distance_from_bounds(const mesh *geometry) {
    box3 box = geometry->bounds;
    float3 size = box_size(box);
    float volume = 0, farthest = 0;
    for (const uint32_t *corner = geometry->indices; corner < geometry->indices + geometry->index_count; corner += 3) {
        float3 a = sub3(geometry->positions[corner[0]], box.min), b = sub3(geometry->positions[corner[1]], box.min),
               c = sub3(geometry->positions[corner[2]], box.min);
        volume += dot3(a, cross3(b, c)) / 6;
    }
    float whole = size.x * size.y * size.z;
    if (!(volume > MIN_BOX_FILL * whole && volume <= whole)) return INFINITY;
    for (int i = 0; i < 8; i++) {
        float nearest = INFINITY;
        for (size_t j = 0; j < geometry->vertex_count; j++)
            nearest = minf(nearest, distance3(geometry->positions[j], box_corner(box, i)));
        farthest = maxf(farthest, nearest);
    }
    for (size_t i = 0; i < geometry->vertex_count; i++) {
        float3 depths = min3(sub3(geometry->positions[i], box.min), sub3(box.max, geometry->positions[i]));
        farthest = maxf(farthest, minf(depths.x, minf(depths.y, depths.z)));
    }
    return farthest;
}

mesh *mesh_box_proxy(mesh *geometry, float allowed) {
    if (geometry->colors || geometry->sway || !can_stand_in(geometry)) return NULL;
    if (geometry->box_proxy_error == 0) geometry->box_proxy_error = maxf(distance_from_bounds(geometry), 1e-30f);
    if (geometry->box_proxy_error > allowed) return NULL;
    if (geometry->box_proxy) return geometry->box_proxy;
    report ignored = {0};
    mesh *block = shape_cube(box_size(geometry->bounds), 0, &ignored);
    if (!block) return NULL;
    for (size_t i = 0; i < block->vertex_count; i++)
        block->positions[i] = add3(block->positions[i], box_center(geometry->bounds));
    mesh_changed(block);
    return geometry->box_proxy = block;
}
