#include "mesh/lod_proxy.h"

#include "mesh/shapes.h"

enum { MAX_VERTICES = 20000 }; // In a finer mesh, seams are a small part.

/// Of its bounds' volume. A frame or an open crate has its vertices in the right places, but encloses less.
static const float MIN_BOX_FILL = 0.9f;

static bool can_have_proxy(const mesh *mesh) {
    return mesh->topology == MESH_TRIANGLES && mesh->vertex_count <= MAX_VERTICES && !mesh->deforms;
}

mesh *mesh_seamless_proxy(mesh *mesh) {
    if (!mesh->uvs[0] || !can_have_proxy(mesh)) return mesh;
    if (mesh->seamless_proxy) return mesh->seamless_proxy;
    report ignored = {0};
    struct mesh *copy = mesh_copy(mesh, &ignored);
    if (!copy) return mesh;
    free(copy->uvs[0]);
    free(copy->uvs[1]);
    free(copy->tangents);
    copy->uvs[0] = copy->uvs[1] = NULL;
    copy->tangents = NULL;
    return mesh->seamless_proxy = copy;
}

// How far the box's corners lie from the mesh, and the mesh's vertices from the box's faces.
static float distance_from_bounds(const mesh *mesh) {
    box3 box = mesh->bounds;
    float3 size = box_size(box);
    float volume = 0, farthest = 0;
    for (const uint32_t *corner = mesh->indices; corner < mesh->indices + mesh->index_count; corner += 3) {
        float3 a = sub3(mesh->positions[corner[0]], box.min), b = sub3(mesh->positions[corner[1]], box.min),
               c = sub3(mesh->positions[corner[2]], box.min);
        volume += dot3(a, cross3(b, c)) / 6;
    }
    float whole = size.x * size.y * size.z;
    if (!(volume > MIN_BOX_FILL * whole && volume <= whole)) return INFINITY;
    for (int i = 0; i < 8; i++) {
        float nearest = INFINITY;
        for (size_t j = 0; j < mesh->vertex_count; j++)
            nearest = minf(nearest, distance3(mesh->positions[j], box_corner(box, i)));
        farthest = maxf(farthest, nearest);
    }
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        float3 depths = min3(sub3(mesh->positions[i], box.min), sub3(box.max, mesh->positions[i]));
        farthest = maxf(farthest, minf(depths.x, minf(depths.y, depths.z)));
    }
    return farthest;
}

mesh *mesh_box_proxy(mesh *mesh, float allowed) {
    if (mesh->colors || mesh->sway || !can_have_proxy(mesh)) return NULL;
    if (mesh->box_proxy_error == 0) mesh->box_proxy_error = maxf(distance_from_bounds(mesh), 1e-30f);
    if (mesh->box_proxy_error > allowed) return NULL;
    if (mesh->box_proxy) return mesh->box_proxy;
    report ignored = {0};
    struct mesh *block = shape_cube(box_size(mesh->bounds), 0, &ignored);
    if (!block) return NULL;
    for (size_t i = 0; i < block->vertex_count; i++)
        block->positions[i] = add3(block->positions[i], box_center(mesh->bounds));
    mesh_changed(block);
    return mesh->box_proxy = block;
}
