// A min-max quadtree over a heightfield, for collision queries. It stores no triangles.
#pragma once

#include "mesh/box_bvh.h"
#include "nature/heightfield.h"

typedef struct height_quadtree height_quadtree;

/// The field must outlive it.
height_quadtree *height_quadtree_create(const heightfield *field, report *report);
/// Accepts null.
void height_quadtree_destroy(height_quadtree *tree);

box3 height_quadtree_bounds(const height_quadtree *tree);
/// As box_bvh_trace. The indices are those of triangles.
float height_quadtree_trace(const height_quadtree *tree, box_cast path, box_visitor *visit, void *user);
void height_quadtree_triangle(const height_quadtree *tree, uint32_t index, float3 corners[3]);
