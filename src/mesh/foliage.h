// The order in which leaves and blades thin out, which is the w of a mesh's anchors.
//
// Its fraction is a piece's place in that order, and the pieces are sorted by it. Its whole part is the piece's
// importance, less 1: pieces of importance N thin out N times more slowly than others, and grow that much less.
#pragma once

#include "mesh/mesh.h"

/// How many of the indices draw the pieces whose place is below `fraction`.
size_t foliage_index_count(const mesh *foliage, float fraction);
