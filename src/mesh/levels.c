#include "mesh/levels.h"

#include <meshoptimizer.h>

enum { FEWEST_TRIANGLES = 16 };

/// As shares of the mesh's size and of the level before.
#define LARGEST_ERROR 0.1f
#define LARGEST_USEFUL_SHARE 0.8

/// Points the indices at the first of any vertices that look alike, since the simplifier takes copies for seams.
static void weld(const mesh *geometry, uint32_t *indices) {
    const struct meshopt_Stream all[] = {
        {geometry->positions, sizeof(float3), sizeof(float3)}, {geometry->normals, sizeof(float3), sizeof(float3)},
        {geometry->uvs[0], sizeof(float2), sizeof(float2)},    {geometry->uvs[1], sizeof(float2), sizeof(float2)},
        {geometry->colors, sizeof(float4), sizeof(float4)},    {geometry->sway, sizeof(float), sizeof(float)},
    };
    struct meshopt_Stream present[COUNT_OF(all)];
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(all); i++)
        if (all[i].data) present[count++] = all[i];
    meshopt_generateShadowIndexBufferMulti(indices, geometry->indices, 3 * mesh_triangle_count(geometry),
                                           geometry->vertex_count, present, count);
}

static bool add_level(mesh *geometry) {
    const mesh_level *last = geometry->level_count ? &geometry->levels[geometry->level_count - 1] : NULL;
    size_t count = last ? last->index_count : 3 * mesh_triangle_count(geometry);
    if (count < 3 * FEWEST_TRIANGLES) return false;
    report ignored = {0};
    uint32_t *indices = try_allocate(count, sizeof *indices, &ignored);
    if (!indices) return false;
    if (!last) weld(geometry, indices);
    float error = 0;
    size_t kept = meshopt_simplify(indices, last ? last->indices : indices, count, geometry->positions->at,
                                   geometry->vertex_count, sizeof(float3), count / 6 * 3, LARGEST_ERROR,
                                   meshopt_SimplifyLockBorder, &error);
    if (!kept || (double)kept > LARGEST_USEFUL_SHARE * (double)count) {
        free(indices);
        return false;
    }
    meshopt_optimizeVertexCache(indices, indices, kept, geometry->vertex_count);
    error = error * largest3(box_size(geometry->bounds)) + (last ? last->error : 0);
    geometry->levels[geometry->level_count++] = (mesh_level){indices, kept, error};
    return true;
}

const mesh_level *mesh_level_at(mesh *geometry, int level) {
    while (geometry->level_count <= level && !geometry->levels_complete)
        geometry->levels_complete = geometry->level_count == MESH_MOST_LEVELS || !add_level(geometry);
    return level >= 0 && level < geometry->level_count ? &geometry->levels[level] : NULL;
}
