// Wraps a skeleton in tubes, at each LOD.
#pragma once

#include "mesh/mesh.h"
#include "nature/turtle.h"

enum { TREE_LODS = 9 };

typedef struct tree_lod {
    /// Tubes with normals, tangents, sway and uvs. The bark's image is square, upright, and at most about a metre
    /// wide. Empty if the grammar draws nothing.
    mesh *branches;
    float error; ///< How far it may lie from the smooth tree, and the thickness of the twigs that it leaves out.
} tree_lod;

/// Release the LODs' meshes even after a failure.
bool tree_branches(const tree_skeleton *skeleton, tree_lod lods[TREE_LODS], report *report);
