// Bilinear sampling of an IMAGE_RGBA32F image.
#pragma once

#include "image/image.h"

/// Texel (0, 0) is centred on x = y = 0. Places outside the image take its edge.
static inline float3 sample_bilinear(const image *image, float x, float y) {
    x = clampf(x, 0, (float)(image->width - 1));
    y = clampf(y, 0, (float)(image->height - 1));
    int left = (int)x, top = (int)y, right = mini(left + 1, image->width - 1);
    const float4 *upper = image->colors + (size_t)top * image->width;
    const float4 *lower = image->colors + (size_t)mini(top + 1, image->height - 1) * image->width;
    float across = x - (float)left;
    return mix3(mix3(upper[left].xyz, upper[right].xyz, across), mix3(lower[left].xyz, lower[right].xyz, across),
                y - (float)top);
}
