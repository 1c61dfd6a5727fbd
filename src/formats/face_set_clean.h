// The first half of face_set_build: from the numbers in a file to those that a mesh holds.
#pragma once

#include "formats/face_set.h"

/// Triangulates, leaves out what has no finite position, mends other numbers that are not finite, makes colours linear
/// and normals unit, and turns v down the image. Sets `used[v]` for each vertex that is still indexed.
bool face_set_clean(face_set *set, atomic_bool *used, const char *place, const loader *loader);
