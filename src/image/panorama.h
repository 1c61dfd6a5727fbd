// An environment map (HDRI), as an equirectangular IMAGE_RGBA32F image.
// Its top row looks up, its centre column along +X and its right half toward +Z.
#pragma once

#include "base/workers.h"
#include "image/image.h"

/// `uv` runs from (0, 0) at the top left corner to (1, 1).
float3 panorama_direction(float2 uv);
float2 panorama_uv(float3 direction);
/// Bilinear, wrapping round.
float3 panorama_sample(const image *panorama, float3 direction);

/// From the six square IMAGE_RGBA32F faces of an OpenGL cube map, in its order: px, nx, py, ny, pz, nz.
/// Cube maps are left-handed, so, as in three.js, px is seen toward -X and nx toward +X, and none looks mirrored.
/// A viewer who faces pz has px to the right, and py and ny adjoin its top and bottom edges. Four faces wide.
image *panorama_from_faces(image *const faces[6], workers *pool, report *report);
