#include "image/codecs/codec.h"
#include "image/codecs/decoders.h"
#include "image/codecs/exr_shim.h"

#include <assert.h>

bool measure_exr(const uint8_t *bytes, size_t size, int *width, int *height) {
    return exr_measure(bytes, size, width, height, &(report){0});
}

image *decode_exr(const uint8_t *bytes, size_t size, report *out) {
    int width = 0, height = 0;
    if (!exr_measure(bytes, size, &width, &height, out)) return NULL;
    image *picture = image_create(width, height, IMAGE_RGBA32F, out);
    if (picture && exr_read(bytes, size, picture->values, out)) return picture;
    image_release(picture);
    return NULL;
}

bool encode_exr(const raster *picture, byte_array *file, report *out) {
    assert(picture->channels == 1 || picture->channels == 3 || picture->channels == 4);
    if (picture->type == RASTER_U8) return FAIL(out, "EXR does not hold 8-bit values");
    return exr_write(picture->pixels, picture->width, picture->height, picture->channels, picture->type == RASTER_U32,
                     file, out);
}
