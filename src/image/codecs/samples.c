#include "image/codecs/samples.h"

void flip_image(image *image, bool horizontally, bool vertically) {
    if (!horizontally && !vertically) return;
    size_t size = image_pixel_size(image->format);
    for (int y = 0; y < image->height; y++) {
        uint8_t *row = image->bytes + size * image->width * y;
        uint8_t *other_row = vertically ? image->bytes + size * image->width * (image->height - 1 - y) : row;
        for (int x = 0; x < image->width; x++) {
            uint8_t *pixel = row + size * x, *other = other_row + size * (horizontally ? image->width - 1 - x : x);
            if (pixel >= other) continue;
            float4 held;
            memcpy(&held, pixel, size);
            memcpy(pixel, other, size);
            memcpy(other, &held, size);
        }
    }
}
