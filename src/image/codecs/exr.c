#include "image/codecs/codec.h"
#include "image/codecs/decoders.h"
#include "image/codecs/exr_shim.h"

#include <assert.h>

bool measure_exr(const uint8_t *bytes, size_t size, int *width, int *height) {
    return exr_measure(bytes, size, width, height, &(report){0});
}

image *decode_exr(const uint8_t *bytes, size_t size, report *report) {
    int width = 0, height = 0;
    if (!exr_measure(bytes, size, &width, &height, report)) return NULL;
    image *image = image_create(width, height, IMAGE_RGBA32F, report);
    if (image && exr_read(bytes, size, image->values, report)) return image;
    image_release(image);
    return NULL;
}

bool encode_exr(const raster *raster, byte_array *file, report *report) {
    assert(raster->channels == 1 || raster->channels == 3 || raster->channels == 4);
    if (raster->type == RASTER_U8) return FAIL(report, "EXR does not hold 8-bit values");
    return exr_write(raster->pixels, raster->width, raster->height, raster->channels, raster->type == RASTER_U32, file,
                     report);
}
