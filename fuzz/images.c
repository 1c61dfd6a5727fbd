#include "images.h"

#include "image/codecs/codec.h"

/// Larger pictures take the same paths, only slower.
enum { MAX_PIXELS = 1 << 16 };

const char *fuzz_image(const uint8_t *bytes, size_t size) {
    report report = {0};
    uint64_t counted = 0;
    if (!image_count_pixels(bytes, size, &counted, &report) || counted > MAX_PIXELS) return NULL;
    map_images images = {0};
    if (size % 4 == 0) // Each use gets some of the inputs.
        images = image_decode_map(bytes, size, &report);
    else
        images.color = image_decode(bytes, size, (image_format)(size % 4 - 1), &report);
    const image *image = images.color;
    const char *fault = NULL;
    if (!image && !*report.error) fault = "an image was refused without a cause";
    if (image && (uint64_t)image->width * image->height > counted) fault = "an image has more pixels than were counted";
    map_images_release(images);
    return fault;
}
