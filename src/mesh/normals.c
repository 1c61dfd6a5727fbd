#include "mesh/normals.h"

#include <assert.h>
#include <meshoptimizer.h>

/// Rescales first, because the square of a tiny area underflows.
static float3 unit_or(float3 normal, float3 fallback) {
    float size = max_component3(abs3(normal));
    if (!(size > 0) || !isfinite(normal.x + normal.y + normal.z)) return fallback;
    return normalize3(f3(normal.x / size, normal.y / size, normal.z / size));
}

uint32_t *mesh_number_positions(const mesh *mesh, report *report) {
    size_t count = mesh->vertex_count;
    float3 *keys = try_allocate(count, sizeof *keys, report);
    uint32_t *numbers = keys ? try_allocate(count, sizeof *numbers, report) : NULL;
    if (numbers && count) {
        // The comparison is of bits, and adding zero turns -0 into 0.
        for (size_t i = 0; i < count; i++) keys[i] = add3(mesh->positions[i], splat3(0));
        meshopt_generateVertexRemap(numbers, NULL, count, keys, count, sizeof *keys);
    }
    free(keys);
    return numbers;
}

bool mesh_smooth_normals(mesh *mesh, report *report) {
    uint32_t *places = mesh_number_positions(mesh, report);
    float3 *sums = places ? try_allocate(mesh->vertex_count, sizeof *sums, report) : NULL;
    bool ready = sums && mesh_add_attributes(mesh, MESH_NORMALS, report);
    if (ready) {
        for (size_t i = 0; i < mesh_triangle_count(mesh); i++) {
            const uint32_t *corners = &mesh->indices[3 * i];
            float3 normal = mesh_face_normal(mesh, 3 * i);
            for (int k = 0; k < 3; k++) sums[places[corners[k]]] = add3(sums[places[corners[k]]], normal);
        }
        for (size_t i = 0; i < mesh->vertex_count; i++) mesh->normals[i] = unit_or(sums[places[i]], f3(0, 1, 0));
        mesh_changed(mesh);
    }
    free(sums);
    free(places);
    return ready;
}

float3 mesh_face_normal(const mesh *mesh, size_t first) {
    assert(first + 3 <= mesh->index_count);
    const uint32_t *corner = mesh->indices + first;
    float3 origin = mesh->positions[corner[0]];
    return cross3(sub3(mesh->positions[corner[1]], origin), sub3(mesh->positions[corner[2]], origin));
}

static bool is_unit(float3 normal) { return fabsf(dot3(normal, normal) - 1) < 0.5f; }

void mesh_repair_normals(mesh *mesh) {
    size_t sound = 0;
    while (sound < mesh->vertex_count && is_unit(mesh->normals[sound])) sound++;
    if (sound == mesh->vertex_count) return;
    for (size_t i = 0; i < 3 * mesh_triangle_count(mesh); i++) {
        float3 *normal = &mesh->normals[mesh->indices[i]];
        if (!is_unit(*normal)) *normal = normalize3(mesh_face_normal(mesh, i - i % 3));
    }
    for (size_t i = 0; i < mesh->vertex_count; i++)
        if (!is_unit(mesh->normals[i])) mesh->normals[i] = f3(0, 1, 0);
}
