// A tree grown from a grammar and a seed, as meshes. Its root is at the origin, and lengths are in metres.
#pragma once

#include "mesh/mesh.h"
#include "nature/tree_branches.h"

typedef struct tree {
    size_t symbol_count, segment_count, leaf_count;
    box3 skeleton_bounds;
    tree_lod lods[TREE_LODS]; ///< Ever simpler. The first has every twig.
    /// A quad for each leaf, in the order of mesh/foliage.h, with anchors, sway, and uvs that put the stem at (0.5, 1).
    /// Normals lean out of the crown, and hold for both faces. Colours hold a tint and the crown's occlusion. May be
    /// empty.
    mesh *leaves;
} tree;

/// Null if it grows past the limits in lsystem.h and turtle.h.
tree *tree_grow(const tree_grammar *grammar, uint64_t seed, report *report);
/// Accepts null.
void tree_destroy(tree *tree);
