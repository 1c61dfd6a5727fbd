#include "mesh/tangents.h"
#include "scene/export/convert.h"

enum { X, Y, Z, AXES };

static int facing_axis(const mesh *source, size_t corner, float3 scale) {
    if (source->topology != MESH_TRIANGLES) return Y;
    const uint32_t *triangle = source->indices + corner / 3 * 3;
    float3 first = source->positions[triangle[0]];
    float3 size = abs3(cross3(mul3(sub3(source->positions[triangle[1]], first), scale),
                              mul3(sub3(source->positions[triangle[2]], first), scale)));
    return size.x > maxf(size.y, size.z) ? X : size.y >= size.z ? Y : Z;
}

// As lib/projection.glsl does it: the grain's axis and X change places, and pictures then stand upright on walls.
static float2 project(float3 point, int facing, int grain) {
    int swapped[AXES] = {X, Y, Z};
    swapped[X] = grain;
    swapped[grain] = X;
    return f2(point.at[swapped[swapped[facing] == X ? Z : X]],
              swapped[facing] == Y ? point.at[swapped[Z]] : -point.at[swapped[Y]]);
}

mesh *export_projected(const mesh *source, const material *surface, float3 scale, report *report) {
    // A vertex is split into one for each axis that its triangles face. `copies` holds their indices plus one.
    uint32_t *copies = try_allocate(source->vertex_count, AXES * sizeof *copies, report);
    uint32_t *origins = try_allocate(source->vertex_count, AXES * sizeof *origins, report), count = 0;
    for (size_t i = 0; copies && origins && i < source->index_count; i++) {
        uint32_t *copy = &copies[AXES * (size_t)source->indices[i] + facing_axis(source, i, scale)];
        if (*copy) continue;
        origins[count] = source->indices[i];
        *copy = ++count;
    }
    mesh *made = copies && origins ? mesh_gather(source, origins, count, source->index_count, report) : NULL;
    bool ok = made && mesh_add_attributes(made, MESH_UVS, report);
    for (size_t i = 0; ok && i < source->index_count; i++) {
        int facing = facing_axis(source, i, scale);
        uint32_t vertex = made->indices[i] = copies[AXES * (size_t)source->indices[i] + facing] - 1;
        made->uvs[0][vertex] =
            scale2(project(mul3(made->positions[vertex], scale), facing, surface->grain), 1 / surface->triplanar);
    }
    free(copies);
    free(origins);
    if (ok && mesh_generate_tangents(made, 0, report)) return made;
    mesh_release(made);
    return NULL;
}

image *export_normal_map(const image *surface, report *report) {
    image *normals = image_create(surface->width, surface->height, IMAGE_RGBA8, report);
    for (size_t i = 0; normals && i < (size_t)surface->width * surface->height; i++) {
        const uint8_t *from = surface->bytes + 4 * i;
        float x = (float)from[0] / 127.5f - 1, y = (float)from[1] / 127.5f - 1;
        uint8_t *to = normals->bytes + 4 * i;
        to[0] = from[0];
        to[1] = from[1];
        to[2] = (uint8_t)(128 + 127.5f * sqrtf(saturate(1 - x * x - y * y)));
        to[3] = 255;
    }
    return normals;
}
