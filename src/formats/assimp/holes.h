// Polygons with holes. Assimp has no place for one, so collada.c writes each as a single face that goes twice round
// its outline and then twice round each hole.
#pragma once

#include "base/maths.h"

#include <stdint.h>

/// Writes the order in which to walk a face's corners, and returns its length, which is at most `count`. Each hole is
/// joined to the outline by a doubled edge, for polygon_triangulate. Any other face is walked as it is.
size_t join_holes(const float3 *corners, size_t count, uint32_t *order);
