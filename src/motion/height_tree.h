// The lowest and highest ground in ever larger blocks of a heightfield: a quadtree that stores no triangles.
#pragma once

#include "mesh/box_tree.h"
#include "nature/heightfield.h"

typedef struct height_tree height_tree;

/// The field must outlive it.
height_tree *height_tree_create(const heightfield *field, report *out);
/// Accepts null.
void height_tree_destroy(height_tree *tree);

box3 height_tree_bounds(const height_tree *tree);
/// As box_tree_trace. The indices are those of triangles.
float height_tree_trace(const height_tree *tree, box_path path, box_visitor *visit, void *user);
void height_tree_triangle(const height_tree *tree, uint32_t index, float3 corners[3]);
