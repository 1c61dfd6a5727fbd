#include "image/codecs/decoders.h"

#include <webp/decode.h>

static bool succeeded(VP8StatusCode status, report *report) {
    switch (status) {
    case VP8_STATUS_OK: return true;
    case VP8_STATUS_NOT_ENOUGH_DATA: return FAIL(report, "the WebP is truncated");
    case VP8_STATUS_UNSUPPORTED_FEATURE: return FAIL(report, "an animated WebP is not supported: save one frame of it");
    case VP8_STATUS_OUT_OF_MEMORY: return FAIL(report, "not enough memory to read the WebP");
    default: return FAIL(report, "the WebP is damaged");
    }
}

bool measure_webp(const uint8_t *bytes, size_t size, int *width, int *height) {
    return WebPGetInfo(bytes, size, width, height);
}

image *decode_webp(const uint8_t *bytes, size_t size, report *report) {
    WebPDecoderConfig config;
    VP8StatusCode status =
        WebPInitDecoderConfig(&config) ? WebPGetFeatures(bytes, size, &config.input) : VP8_STATUS_INVALID_PARAM;
    if (!succeeded(status, report)) return NULL;
    image *image = image_create(config.input.width, config.input.height, IMAGE_RGBA8, report);
    if (!image) return NULL;
    config.output.colorspace = MODE_RGBA;
    config.output.is_external_memory = 1;
    config.output.u.RGBA = (WebPRGBABuffer){
        .rgba = image->bytes, .stride = 4 * image->width, .size = (size_t)4 * image->width * image->height};
    if (succeeded(WebPDecode(bytes, size, &config), report)) return image;
    image_release(image);
    return NULL;
}
