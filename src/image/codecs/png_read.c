// Every kind of PNG, through libspng.
#include "image/codecs/decoders.h"
#include "image/codecs/samples.h"

#include <spng.h>

static bool succeeded(int status, report *report) {
    if (status == SPNG_IO_EOF) return FAIL(report, "the PNG is truncated");
    return status == SPNG_OK || FAIL(report, "the PNG is damaged: %s", spng_strerror(status));
}

static bool read_wide_pixels(spng_ctx *reader, image *image, report *report) {
    size_t count = (size_t)image->width * image->height;
    uint16_t(*wide)[4] = try_allocate(count, sizeof *wide, report);
    bool ok =
        wide &&
        succeeded(spng_decode_image(reader, wide, count * sizeof *wide, SPNG_FMT_RGBA16, SPNG_DECODE_TRNS), report);
    for (size_t i = 0; ok && i < count; i++)
        store_unit_pixel(image, i,
                         f4((float)wide[i][0] / 65535, (float)wide[i][1] / 65535, (float)wide[i][2] / 65535,
                            (float)wide[i][3] / 65535));
    free(wide);
    return ok;
}

static bool read_byte_pixels(spng_ctx *reader, image *image, report *report) {
    size_t size = (size_t)image->width * image->height * 4;
    return succeeded(spng_decode_image(reader, image->pixels, size, SPNG_FMT_RGBA8, SPNG_DECODE_TRNS), report);
}

static image *read_image(spng_ctx *reader, image_format format, report *report) {
    struct spng_ihdr header;
    if (!succeeded(spng_get_ihdr(reader, &header), report)) return NULL;
    bool wide = header.bit_depth == 16;
    image *image = image_create((int)header.width, (int)header.height, wide ? format : IMAGE_RGBA8, report);
    if (image && (wide ? read_wide_pixels : read_byte_pixels)(reader, image, report)) return image;
    image_release(image);
    return NULL;
}

image *decode_png(const uint8_t *bytes, size_t size, image_format format, report *report) {
    enum { MAX_METADATA = 256 << 20 };
    image *image = decode_plain_png(bytes, size);
    if (image) return image;
    spng_ctx *reader = spng_ctx_new(0);
    if (succeeded(spng_set_chunk_limits(reader, MAX_METADATA, MAX_METADATA), report) &&
        succeeded(spng_set_png_buffer(reader, bytes, size), report))
        image = read_image(reader, format, report);
    spng_ctx_free(reader);
    return image;
}
