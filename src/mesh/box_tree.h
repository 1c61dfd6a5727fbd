// A bounding volume hierarchy over any set of boxes, split by the surface area heuristic.
#pragma once

#include "base/maths.h"
#include "base/memory.h"

typedef struct box_node {
    box3 bounds;
    uint32_t first; ///< A leaf's place in `order`, or the first of two neighbouring children.
    uint32_t count; ///< 0 unless it is a leaf.
} box_node;

/// All zeros is an empty tree.
typedef struct box_tree {
    box_node *nodes;
    uint32_t *order;
} box_tree;

/// Boxes that are empty or not finite are left out.
bool box_tree_build(box_tree *tree, const box3 *boxes, size_t count, report *out);
void box_tree_free(box_tree *tree);

/// A box with half-sides `reach` whose centre is at origin + t * direction, for t from 0 to `limit`.
typedef struct box_path {
    float3 origin, direction, reach;
    float limit;
    float rounding; ///< The radius of the box's edges: at most the least of `reach`.
} box_path;

/// Is given a box's index. Returns the path's limit from then on: lower it to look only for what is nearer.
typedef float box_visitor(uint32_t index, float limit, void *user);

/// Visits every box that the path touches, and a few beside them, roughly from near to far. Returns the last limit.
float box_tree_trace(const box_tree *tree, box_path path, box_visitor *visit, void *user);

/// The t at which the path first touches `box`, or infinity.
float box_path_entry(const box_path *path, box3 box);
