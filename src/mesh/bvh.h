// Triangles arranged so that those along a ray are found quickly. Any number of threads may search at once.
#pragma once

#include "mesh/box_tree.h"

typedef struct bvh {
    box_tree tree; ///< Over the triangles, by their index.
    float3 *corners;
} bvh;

typedef struct bvh_hit {
    float distance;
    float3 normal; ///< Of unit length, and facing the ray.
    size_t triangle;
} bvh_hit;

/// Copies `corners`, which holds three for each triangle.
bvh *bvh_create(const float3 *corners, size_t triangle_count, report *out);
/// Accepts null.
void bvh_destroy(bvh *triangles);

/// Finds the nearest triangle, from either side. No ray slips between two that share an edge.
/// Distances are in lengths of `direction`.
bool bvh_raycast(const bvh *triangles, float3 origin, float3 direction, float max_distance, bvh_hit *hit);
