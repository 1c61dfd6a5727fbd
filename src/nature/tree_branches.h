// Wraps a skeleton in tubes, at each level of detail.
#pragma once

#include "mesh/mesh.h"
#include "nature/turtle.h"

enum { TREE_LODS = 9 };

typedef struct tree_lod {
    /// Tubes with normals, tangents, sway and uvs. The bark's picture is square, upright, and at most about a metre
    /// wide. Empty if the grammar draws nothing.
    mesh *branches;
    float error; ///< How far it may lie from the smooth tree, and the thickness of the twigs that it leaves out.
} tree_lod;

/// Release the levels' meshes even after a failure.
bool tree_branches(const tree_skeleton *skeleton, tree_lod levels[TREE_LODS], report *out);
