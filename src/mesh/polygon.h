// Polygon triangulation.
#pragma once

#include "base/maths.h"

#include <stdint.h>

/// Writes `count` - 2 triangles, as indices into `corners`, wound as the polygon is. It may be concave, or joined to
/// its holes by doubled edges. One that crosses itself gets as many triangles, which may overlap.
void polygon_triangulate(const float3 *corners, size_t count, uint32_t *triangles);
