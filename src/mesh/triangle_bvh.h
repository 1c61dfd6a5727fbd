// Ray casts against triangles, through a BVH. Any number of threads may search at once.
#pragma once

#include "mesh/box_bvh.h"

typedef struct triangle_bvh {
    box_bvh tree; ///< Over the triangles, by their index.
    float3 *corners;
} triangle_bvh;

typedef struct ray_hit {
    float distance;
    float3 normal; ///< Of unit length, and facing the ray.
    size_t triangle;
} ray_hit;

/// Copies `corners`, which holds three for each triangle.
triangle_bvh *triangle_bvh_create(const float3 *corners, size_t triangle_count, report *report);
/// Accepts null.
void triangle_bvh_destroy(triangle_bvh *triangles);

/// Finds the nearest triangle, from either side. No ray slips between two that share an edge.
/// Distances are in lengths of `direction`.
bool triangle_bvh_raycast(const triangle_bvh *triangles, float3 origin, float3 direction, float max_distance,
                          ray_hit *hit);
