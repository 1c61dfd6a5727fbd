// Rasterises a flat mesh with exact area coverage, which is how text gets its smooth edges.
#pragma once

#include "mesh/mesh.h"

/// The fraction of each pixel that the triangles cover, top row first, to be freed. They face +Z and do not overlap.
/// The mesh's origin lies at `origin`, in pixels from the top left, and its unit is `scale` pixels.
float *mesh_coverage(const mesh *flat, float2 origin, float scale, int width, int height);
