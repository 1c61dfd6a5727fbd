#include "mesh/normals.h"

#include <assert.h>
#include <meshoptimizer.h>

/// Rescales first, because the square of a tiny area underflows.
static float3 unit_or(float3 normal, float3 fallback) {
    float size = max_component3(abs3(normal));
    if (!(size > 0) || !isfinite(normal.x + normal.y + normal.z)) return fallback;
    return normalize3(f3(normal.x / size, normal.y / size, normal.z / size));
}

uint32_t *mesh_number_positions(const mesh *geometry, report *out) {
    size_t count = geometry->vertex_count;
    float3 *keys = try_allocate(count, sizeof *keys, out);
    uint32_t *numbers = keys ? try_allocate(count, sizeof *numbers, out) : NULL;
    if (numbers && count) {
        // The comparison is of bits, and adding zero turns -0 into 0.
        for (size_t i = 0; i < count; i++) keys[i] = add3(geometry->positions[i], splat3(0));
        meshopt_generateVertexRemap(numbers, NULL, count, keys, count, sizeof *keys);
    }
    free(keys);
    return numbers;
}

bool mesh_smooth_normals(mesh *geometry, report *out) {
    uint32_t *places = mesh_number_positions(geometry, out);
    float3 *sums = places ? try_allocate(geometry->vertex_count, sizeof *sums, out) : NULL;
    bool ready = sums && mesh_add_attributes(geometry, MESH_NORMALS, out);
    if (ready) {
        for (size_t i = 0; i < mesh_triangle_count(geometry); i++) {
            const uint32_t *corners = &geometry->indices[3 * i];
            float3 normal = mesh_face_normal(geometry, 3 * i);
            for (int k = 0; k < 3; k++) sums[places[corners[k]]] = add3(sums[places[corners[k]]], normal);
        }
        for (size_t i = 0; i < geometry->vertex_count; i++)
            geometry->normals[i] = unit_or(sums[places[i]], f3(0, 1, 0));
        mesh_changed(geometry);
    }
    free(sums);
    free(places);
    return ready;
}

float3 mesh_face_normal(const mesh *geometry, size_t first) {
    assert(first + 3 <= geometry->index_count);
    const uint32_t *corner = geometry->indices + first;
    float3 origin = geometry->positions[corner[0]];
    return cross3(sub3(geometry->positions[corner[1]], origin), sub3(geometry->positions[corner[2]], origin));
}

static bool is_unit(float3 normal) { return fabsf(dot3(normal, normal) - 1) < 0.5f; }

void mesh_repair_normals(mesh *geometry) {
    size_t sound = 0;
    while (sound < geometry->vertex_count && is_unit(geometry->normals[sound])) sound++;
    if (sound == geometry->vertex_count) return;
    for (size_t i = 0; i < 3 * mesh_triangle_count(geometry); i++) {
        float3 *normal = &geometry->normals[geometry->indices[i]];
        if (!is_unit(*normal)) *normal = normalize3(mesh_face_normal(geometry, i - i % 3));
    }
    for (size_t i = 0; i < geometry->vertex_count; i++)
        if (!is_unit(geometry->normals[i])) geometry->normals[i] = f3(0, 1, 0);
}
