// Light from all directions, as an equirectangular IMAGE_RGBA32F picture.
// Its top row looks up, its centre column along +X and its right half toward +Z.
#pragma once

#include "base/workers.h"
#include "image/image.h"

/// `uv` runs from (0, 0) at the top left corner to (1, 1).
float3 panorama_direction(float2 uv);
float2 panorama_uv(float3 direction);
/// Bilinear, wrapping round.
float3 panorama_sample(const image *panorama, float3 direction);

/// From six square IMAGE_RGBA32F faces of one size: +X, -X, +Y, -Y, +Z, -Z. Each is upright as a viewer inside sees
/// it; the top face has +Z at its top edge and the bottom face -Z, with +X on the right of both. Four faces wide.
image *panorama_from_faces(image *const faces[6], workers *pool, report *out);
