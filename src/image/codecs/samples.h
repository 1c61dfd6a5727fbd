// What the decoders share: bounded reads of a file, and storing samples of other types than an image's.
#pragma once

#include "image/image.h"

#include <string.h>

/// Part of a file.
typedef struct byte_range {
    const uint8_t *bytes; ///< Null if the part lies outside the file.
    size_t size;
} byte_range;

static inline byte_range range_within(byte_range whole, uint64_t offset, uint64_t size) {
    bool fits = whole.bytes && offset <= whole.size && size <= whole.size - offset;
    return fits ? (byte_range){whole.bytes + offset, size} : (byte_range){0};
}

/// The IEEE half float in the low 16 bits.
static inline float half_to_float(uint32_t half) {
    uint32_t bits = (half & 0x7fff) << 13;
    float size;
    memcpy(&size, &bits, sizeof size);
    size = (half & 0x7c00) != 0x7c00 ? size * 0x1p112f : half & 0x3ff ? NAN : INFINITY;
    return half & 0x8000 ? -size : size;
}

/// Stores integer samples, scaled to 0..1, as image_decode promises for the image's format.
static inline void store_unit_pixel(image *image, size_t index, float4 unit) {
    switch (image->format) {
    case IMAGE_RGBA8:
        for (int channel = 0; channel < 4; channel++)
            image->bytes[4 * index + channel] = (uint8_t)lrintf(255 * saturate(unit.at[channel]));
        break;
    case IMAGE_RGBA32F:
        image->colors[index] = f4(srgb_to_linear(unit.x), srgb_to_linear(unit.y), srgb_to_linear(unit.z), unit.w);
        break;
    case IMAGE_R32F: image->values[index] = unit.x; break;
    }
}

void flip_image(image *image, bool horizontally, bool vertically);
