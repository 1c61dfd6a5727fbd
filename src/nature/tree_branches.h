// Wraps a skeleton in tubes, at each level of detail.
#pragma once

#include "nature/tree.h"
#include "nature/turtle.h"

/// Release the levels' meshes even after a failure.
bool tree_branches(const tree_skeleton *skeleton, tree_lod levels[TREE_LODS], report *out);
