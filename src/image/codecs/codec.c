#include "image/codecs/codec.h"

#include "base/file.h"
#include "image/codecs/decoders.h"

#include <float.h>
#include <string.h>

static const unsigned long long MAX_PIXELS_IN_ALL = 1ull << 31;

static bool has_at(const uint8_t *bytes, size_t size, size_t offset, const char *signature) {
    size_t length = strlen(signature);
    return size >= offset + length && memcmp(bytes + offset, signature, length) == 0;
}

static const char *other_kind(const uint8_t *bytes, size_t size) {
    static const char *const kinds[][2] = {{"II*", "TIFF"}, {"8BPS", "PSD"}, {"DDS ", "DDS"}, {"\xabKTX", "KTX"}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (has_at(bytes, size, 0, kinds[i][0])) return kinds[i][1];
    return has_at(bytes, size, 0, "MM") && has_at(bytes, size, 3, "*") ? "TIFF" : NULL;
}

typedef enum file_kind { KIND_PNG, KIND_JPEG, KIND_WEBP, KIND_EXR, KIND_HDR, KIND_BMP_TGA_GIF, KIND_OTHER } file_kind;

static file_kind kind_of(const uint8_t *bytes, size_t size) {
    if (has_at(bytes, size, 0, "\x89PNG")) return KIND_PNG;
    if (has_at(bytes, size, 0, "\xff\xd8\xff")) return KIND_JPEG;
    if (has_at(bytes, size, 0, "RIFF") && has_at(bytes, size, 8, "WEBP")) return KIND_WEBP;
    if (has_at(bytes, size, 0, "\x76\x2f\x31\x01")) return KIND_EXR;
    if (has_at(bytes, size, 0, "#?")) return KIND_HDR;
    bool is_older = has_at(bytes, size, 0, "BM") || has_at(bytes, size, 0, "GIF8") || looks_like_tga(bytes, size);
    return is_older ? KIND_BMP_TGA_GIF : KIND_OTHER;
}

bool image_count_pixels(const uint8_t *bytes, size_t size, uint64_t *pixels, report *report) {
    static bool (*const measures[])(const uint8_t *, size_t, int *, int *) = {
        [KIND_PNG] = measure_png, [KIND_JPEG] = measure_jpeg, [KIND_WEBP] = measure_webp,
        [KIND_EXR] = measure_exr, [KIND_HDR] = measure_hdr,   [KIND_BMP_TGA_GIF] = measure_bmp_tga_gif};
    file_kind kind = kind_of(bytes, size);
    int width = 0, height = 0;
    if (kind != KIND_OTHER && measures[kind](bytes, size, &width, &height) &&
        image_check_size(width, height, &(struct report){0}))
        *pixels += (uint64_t)width * (uint64_t)height;
    return *pixels <= MAX_PIXELS_IN_ALL ||
           FAIL(report, "the textures together are past the limit of %llu pixels", MAX_PIXELS_IN_ALL);
}

static image *decode_by_content(const uint8_t *bytes, size_t size, image_format format, report *report) {
    switch (kind_of(bytes, size)) {
    case KIND_PNG: return decode_png(bytes, size, format, report);
    case KIND_JPEG: return decode_jpeg(bytes, size, report);
    case KIND_WEBP: return decode_webp(bytes, size, report);
    case KIND_EXR: return decode_exr(bytes, size, report);
    case KIND_HDR: return decode_hdr(bytes, size, report);
    case KIND_BMP_TGA_GIF: return decode_bmp_tga_gif(bytes, size, report);
    case KIND_OTHER: break;
    }
    if (size == 0)
        report_error(report, "the picture is empty");
    else if (other_kind(bytes, size))
        report_error(report, "%s is not supported; save the picture as PNG or EXR", other_kind(bytes, size));
    else
        report_error(report, "not a PNG, JPEG, WebP, EXR, Radiance HDR, BMP, TGA or GIF picture");
    return NULL;
}

static size_t pixel_count(const image *image) { return (size_t)image->width * image->height; }

/// Infinity becomes the largest finite value beside it: a substitute near FLT_MAX would overflow every later sum.
static void make_finite(image *image) {
    float *values = image->values, largest = 1;
    size_t count = pixel_count(image) * 4;
    int faulty = 0;
    for (size_t i = 0; i < count; i++) faulty |= !(fabsf(values[i]) <= FLT_MAX);
    if (!faulty) return;
    for (size_t i = 0; i < count; i++)
        if (isfinite(values[i])) largest = maxf(largest, values[i]);
    for (size_t i = 0; i < count; i++)
        if (!isfinite(values[i])) values[i] = values[i] > 0 ? largest : 0;
}

static void convert_bytes(const image *from, image *to) {
    float linear[256];
    for (int i = 0; i < 256; i++) linear[i] = srgb_to_linear((float)i / 255);
    for (size_t i = 0; i < pixel_count(from); i++) {
        const uint8_t *pixel = from->bytes + 4 * i;
        if (to->format == IMAGE_R32F)
            to->values[i] = (float)pixel[0] / 255;
        else
            to->colors[i] = f4(linear[pixel[0]], linear[pixel[1]], linear[pixel[2]], (float)pixel[3] / 255);
    }
}

static void convert_floats(const image *from, image *to) {
    if (to->format == IMAGE_R32F) {
        for (size_t i = 0; i < pixel_count(from); i++) to->values[i] = from->colors[i].x;
        return;
    }
    for (size_t i = 0; i < pixel_count(from) * 4; i++) {
        float value = saturate(from->values[i]);
        to->bytes[i] = (uint8_t)lrintf(255 * (i % 4 == 3 ? value : linear_to_srgb(value)));
    }
}

image *image_decode(const uint8_t *bytes, size_t size, image_format format, report *report) {
    image *decoded = decode_by_content(bytes, size, format, report);
    if (!decoded) return NULL;
    if (decoded->format == IMAGE_RGBA32F) make_finite(decoded);
    if (decoded->format == format) return decoded;
    image *converted = image_create(decoded->width, decoded->height, format, report);
    if (converted) (decoded->format == IMAGE_RGBA8 ? convert_bytes : convert_floats)(decoded, converted);
    image_release(decoded);
    return converted;
}

image *image_read(const file_access *files, const char *path, image_format format, report *report) {
    file_data file;
    if (!file_open(files, path, &file, report)) return NULL;
    image *image = image_decode(file.bytes, file.size, format, report);
    file_close(&file);
    if (!image) report_prefix(report, "%s", path);
    return image;
}
