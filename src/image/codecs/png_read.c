// Every kind of PNG, through libspng.
#include "image/codecs/decoders.h"

#include <spng.h>

static bool succeeded(int status, report *report) {
    if (status == SPNG_IO_EOF) return FAIL(report, "the PNG is truncated");
    return status == SPNG_OK || FAIL(report, "the PNG is damaged: %s", spng_strerror(status));
}

static void store_wide_pixel(const uint16_t wide[4], image *image, size_t index) {
    float4 unit = f4((float)wide[0] / 65535, (float)wide[1] / 65535, (float)wide[2] / 65535, (float)wide[3] / 65535);
    switch (image->format) {
    case IMAGE_RGBA8:
        for (int channel = 0; channel < 4; channel++) image->bytes[4 * index + channel] = (wide[channel] + 128) / 257;
        break;
    case IMAGE_RGBA32F:
        image->colors[index] = f4(srgb_to_linear(unit.x), srgb_to_linear(unit.y), srgb_to_linear(unit.z), unit.w);
        break;
    case IMAGE_R32F: image->values[index] = unit.x; break;
    }
}

static bool read_wide_pixels(spng_ctx *reader, image *image, report *report) {
    size_t count = (size_t)image->width * image->height;
    uint16_t(*wide)[4] = try_allocate(count, sizeof *wide, report);
    bool ok =
        wide &&
        succeeded(spng_decode_image(reader, wide, count * sizeof *wide, SPNG_FMT_RGBA16, SPNG_DECODE_TRNS), report);
    for (size_t i = 0; ok && i < count; i++) store_wide_pixel(wide[i], image, i);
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
