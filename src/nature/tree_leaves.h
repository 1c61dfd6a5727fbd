// Hangs leaves on a skeleton, and shades them as one crown.
#pragma once

#include "mesh/mesh.h"
#include "nature/turtle.h"

/// The mesh that tree.h describes.
mesh *tree_leaves(const tree_grammar *grammar, const tree_skeleton *skeleton, uint64_t seed, report *report);
