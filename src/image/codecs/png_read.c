// Every kind of PNG, through libspng.
#include "image/codecs/decoders.h"

#include <spng.h>

static bool succeeded(int status, report *out) {
    if (status == SPNG_IO_EOF) return FAIL(out, "the PNG is truncated");
    return status == SPNG_OK || FAIL(out, "the PNG is damaged: %s", spng_strerror(status));
}

static void store_wide_pixel(const uint16_t wide[4], image *picture, size_t index) {
    float4 unit = f4((float)wide[0] / 65535, (float)wide[1] / 65535, (float)wide[2] / 65535, (float)wide[3] / 65535);
    switch (picture->format) {
    case IMAGE_RGBA8:
        for (int channel = 0; channel < 4; channel++) picture->bytes[4 * index + channel] = (wide[channel] + 128) / 257;
        break;
    case IMAGE_RGBA32F:
        picture->colors[index] = f4(srgb_to_linear(unit.x), srgb_to_linear(unit.y), srgb_to_linear(unit.z), unit.w);
        break;
    case IMAGE_R32F: picture->values[index] = unit.x; break;
    }
}

static bool read_wide_pixels(spng_ctx *reader, image *picture, report *out) {
    size_t count = (size_t)picture->width * picture->height;
    uint16_t(*wide)[4] = try_allocate(count, sizeof *wide, out);
    bool ok = wide &&
              succeeded(spng_decode_image(reader, wide, count * sizeof *wide, SPNG_FMT_RGBA16, SPNG_DECODE_TRNS), out);
    for (size_t i = 0; ok && i < count; i++) store_wide_pixel(wide[i], picture, i);
    free(wide);
    return ok;
}

static bool read_byte_pixels(spng_ctx *reader, image *picture, report *out) {
    size_t size = (size_t)picture->width * picture->height * 4;
    return succeeded(spng_decode_image(reader, picture->pixels, size, SPNG_FMT_RGBA8, SPNG_DECODE_TRNS), out);
}

static image *read_picture(spng_ctx *reader, image_format format, report *out) {
    struct spng_ihdr header;
    if (!succeeded(spng_get_ihdr(reader, &header), out)) return NULL;
    bool wide = header.bit_depth == 16;
    image *picture = image_create((int)header.width, (int)header.height, wide ? format : IMAGE_RGBA8, out);
    if (picture && (wide ? read_wide_pixels : read_byte_pixels)(reader, picture, out)) return picture;
    image_release(picture);
    return NULL;
}

image *decode_png(const uint8_t *bytes, size_t size, image_format format, report *out) {
    enum { MAX_METADATA = 256 << 20 };
    image *picture = decode_plain_png(bytes, size);
    if (picture) return picture;
    spng_ctx *reader = spng_ctx_new(0);
    if (succeeded(spng_set_chunk_limits(reader, MAX_METADATA, MAX_METADATA), out) &&
        succeeded(spng_set_png_buffer(reader, bytes, size), out))
        picture = read_picture(reader, format, out);
    spng_ctx_free(reader);
    return picture;
}
