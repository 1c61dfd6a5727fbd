// A reference-counted image in memory.
#pragma once

#include "base/maths.h"
#include "base/memory.h"

#include <stdatomic.h>

enum { IMAGE_MAX_SIDE = 32768, IMAGE_MAX_PIXELS = 1 << 28 };

typedef enum image_format {
    IMAGE_RGBA8,   ///< As stored in the file; its user decides whether that is sRGB. Straight alpha.
    IMAGE_RGBA32F, ///< Linear.
    IMAGE_R32F,    ///< One linear value, such as a height.
} image_format;

typedef struct image {
    atomic_int references;
    uint32_t revision; ///< Tells apart images that replace one another, and so may get the same address. Otherwise 0.
    int width, height;
    image_format format;
    union { ///< Top row first, with no padding.
        void *pixels;
        uint8_t *bytes;
        float4 *colors;
        float *values;
    };
} image;

/// Fails past the limits above.
bool image_check_size(int width, int height, report *report);
/// All zeros, with one reference. Fails as image_check_size does.
image *image_create(int width, int height, image_format format, report *report);
/// Both accept null.
image *image_retain(image *image);
void image_release(image *image);

size_t image_pixel_size(image_format format);
