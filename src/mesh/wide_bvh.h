// A BVH with eight children to a node and eight triangles to a leaf, which a ray tests all at once. It is for casting
// millions of rays, and several times faster than triangle_bvh.h. Any number of threads may search at once.
#pragma once

#include "base/maths.h"
#include "base/memory.h"

typedef struct wide_bvh wide_bvh;

typedef struct wide_hit {
    float distance; ///< Infinite for a miss.
    uint32_t triangle;
} wide_hit;

/// `corners` holds three for each triangle, and `blocks` says whether it stops a shadow ray. Neither is kept.
wide_bvh *wide_bvh_create(const float3 *corners, const bool *blocks, size_t triangle_count, report *report);
/// Accepts null.
void wide_bvh_destroy(wide_bvh *bvh);

/// The nearest triangle, from either side. Triangles count as a hair larger, so that no ray slips between two.
wide_hit wide_bvh_nearest(const wide_bvh *bvh, float3 origin, float3 direction, float max_distance);
/// A shadow ray.
bool wide_bvh_blocked(const wide_bvh *bvh, float3 origin, float3 direction, float max_distance);
