#include "image/codecs/decoders.h"

#include <webp/decode.h>

static bool succeeded(VP8StatusCode status, report *out) {
    switch (status) {
    case VP8_STATUS_OK: return true;
    case VP8_STATUS_NOT_ENOUGH_DATA: return FAIL(out, "the WebP is truncated");
    case VP8_STATUS_UNSUPPORTED_FEATURE: return FAIL(out, "an animated WebP is not supported: save one frame of it");
    case VP8_STATUS_OUT_OF_MEMORY: return FAIL(out, "not enough memory to read the WebP");
    default: return FAIL(out, "the WebP is damaged");
    }
}

bool measure_webp(const uint8_t *bytes, size_t size, int *width, int *height) {
    return WebPGetInfo(bytes, size, width, height);
}

image *decode_webp(const uint8_t *bytes, size_t size, report *out) {
    WebPDecoderConfig config;
    VP8StatusCode status =
        WebPInitDecoderConfig(&config) ? WebPGetFeatures(bytes, size, &config.input) : VP8_STATUS_INVALID_PARAM;
    if (!succeeded(status, out)) return NULL;
    image *picture = image_create(config.input.width, config.input.height, IMAGE_RGBA8, out);
    if (!picture) return NULL;
    config.output.colorspace = MODE_RGBA;
    config.output.is_external_memory = 1;
    config.output.u.RGBA = (WebPRGBABuffer){
        .rgba = picture->bytes, .stride = 4 * picture->width, .size = (size_t)4 * picture->width * picture->height};
    if (succeeded(WebPDecode(bytes, size, &config), out)) return picture;
    image_release(picture);
    return NULL;
}
