#include "image/codecs/codec.h"
#include "image/codecs/decoders.h"

#include <assert.h>
#include <webp/decode.h>
#include <webp/encode.h>

/// Method 2 of 6 is the quickest that weighs size against error.
enum { QUALITY = 92, METHOD = 2 };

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

bool encode_webp(const raster *raster, byte_array *file, report *report) {
    assert(raster->type == RASTER_U8 && raster->channels == 4);
    if (maxi(raster->width, raster->height) > WEBP_MAX_DIMENSION)
        return FAIL(report, "WebP holds at most %d pixels a side; use .png", WEBP_MAX_DIMENSION);
    WebPConfig config;
    WebPPicture picture;
    if (!WebPConfigPreset(&config, WEBP_PRESET_DEFAULT, QUALITY) || !WebPPictureInit(&picture))
        return FAIL(report, "libwebp is not the version that this program was built with");
    config.method = METHOD;
    WebPMemoryWriter written;
    WebPMemoryWriterInit(&written);
    picture.width = raster->width;
    picture.height = raster->height;
    picture.writer = WebPMemoryWrite;
    picture.custom_ptr = &written;
    bool ok = WebPPictureImportRGBA(&picture, raster->pixels, 4 * raster->width) && WebPEncode(&config, &picture);
    ok = ok ? bytes_append(file, written.mem, written.size, report)
            : FAIL(report, "the picture is too large for WebP, or for the memory; use .png");
    WebPMemoryWriterClear(&written);
    WebPPictureFree(&picture);
    return ok;
}
