// A BVH (bounding volume hierarchy) over any set of boxes, split by the binned surface area heuristic (SAH).
#pragma once

#include "base/maths.h"
#include "base/memory.h"

typedef struct bvh_node {
    box3 bounds;
    uint32_t first; ///< A leaf's place in `order`, or the first of two neighbouring children.
    uint32_t count; ///< 0 unless it is a leaf.
} bvh_node;

/// All zeros is an empty tree.
typedef struct box_bvh {
    bvh_node *nodes;
    uint32_t *order;
} box_bvh;

/// Boxes that are empty or not finite are left out.
bool box_bvh_build(box_bvh *bvh, const box3 *boxes, size_t count, report *report);
void box_bvh_free(box_bvh *bvh);

/// A box with half-sides `half_size` whose centre is at origin + t * direction, for t from 0 to `limit`.
typedef struct box_cast {
    float3 origin, direction, half_size;
    float limit;
    float rounding; ///< The radius of the box's edges: at most the least of `half_size`.
} box_cast;

/// A visitor is given a box's index. Returns the cast's limit from then on: lower it to look only for what is nearer.
typedef float box_visitor(uint32_t index, float limit, void *user);

/// Visits every box that the cast touches, and a few beside them, roughly from near to far. Returns the last limit.
float box_bvh_trace(const box_bvh *bvh, box_cast cast, box_visitor *visit, void *user);

/// The same with no BVH, for the boxes from `first` up to `end`.
float box_scan(const box3 *boxes, uint32_t first, uint32_t end, box_cast cast, box_visitor *visit, void *user);

/// The t at which the cast first touches `box`, or infinity.
float box_cast_entry(const box_cast *cast, box3 box);
