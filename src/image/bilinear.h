// Reading between the texels of an IMAGE_RGBA32F picture.
#pragma once

#include "image/image.h"

/// Texel (0, 0) is centred on x = y = 0. Places outside the picture take its edge.
static inline float3 sample_bilinear(const image *picture, float x, float y) {
    x = clampf(x, 0, (float)(picture->width - 1));
    y = clampf(y, 0, (float)(picture->height - 1));
    int left = (int)x, top = (int)y, right = mini(left + 1, picture->width - 1);
    const float4 *upper = picture->colors + (size_t)top * picture->width;
    const float4 *lower = picture->colors + (size_t)mini(top + 1, picture->height - 1) * picture->width;
    float across = x - (float)left;
    return mix3(mix3(upper[left].xyz, upper[right].xyz, across), mix3(lower[left].xyz, lower[right].xyz, across),
                y - (float)top);
}
