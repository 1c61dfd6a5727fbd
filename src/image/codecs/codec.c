#include "image/codecs/codec.h"

#include "base/file.h"
#include "image/codecs/convert.h"

#include <string.h>

static const unsigned long long MAX_PIXELS_IN_ALL = 1ull << 31;

static bool has_at(const uint8_t *bytes, size_t size, size_t offset, const char *signature) {
    size_t length = strlen(signature);
    return size >= offset + length && memcmp(bytes + offset, signature, length) == 0;
}

typedef enum file_kind {
    KIND_PNG,
    KIND_JPEG,
    KIND_WEBP,
    KIND_EXR,
    KIND_HDR,
    KIND_TIFF,
    KIND_DDS,
    KIND_KTX2,
    KIND_BMP_TGA_GIF,
    KIND_OTHER
} file_kind;

/// In either byte order, classic or BigTIFF.
static bool is_tiff(const uint8_t *bytes, size_t size) {
    return has_at(bytes, size, 0, "II*") || has_at(bytes, size, 0, "II+") ||
           (has_at(bytes, size, 0, "MM") && (has_at(bytes, size, 3, "*") || has_at(bytes, size, 3, "+")));
}

static file_kind kind_of(const uint8_t *bytes, size_t size) {
    if (has_at(bytes, size, 0, "\x89PNG")) return KIND_PNG;
    if (has_at(bytes, size, 0, "\xff\xd8\xff")) return KIND_JPEG;
    if (has_at(bytes, size, 0, "RIFF") && has_at(bytes, size, 8, "WEBP")) return KIND_WEBP;
    if (has_at(bytes, size, 0, "\x76\x2f\x31\x01")) return KIND_EXR;
    if (has_at(bytes, size, 0, "#?")) return KIND_HDR;
    if (is_tiff(bytes, size)) return KIND_TIFF;
    if (has_at(bytes, size, 0, "DDS ")) return KIND_DDS;
    if (has_at(bytes, size, 0, "\xabKTX 20")) return KIND_KTX2;
    bool is_older = has_at(bytes, size, 0, "BM") || has_at(bytes, size, 0, "GIF8") || looks_like_tga(bytes, size);
    return is_older ? KIND_BMP_TGA_GIF : KIND_OTHER;
}

bool image_count_pixels(const uint8_t *bytes, size_t size, uint64_t *pixels, report *report) {
    static bool (*const measures[])(const uint8_t *, size_t, int *, int *) = {
        [KIND_PNG] = measure_png, [KIND_JPEG] = measure_jpeg, [KIND_WEBP] = measure_webp,
        [KIND_EXR] = measure_exr, [KIND_HDR] = measure_hdr,   [KIND_TIFF] = measure_tiff,
        [KIND_DDS] = measure_dds, [KIND_KTX2] = measure_ktx2, [KIND_BMP_TGA_GIF] = measure_bmp_tga_gif};
    file_kind kind = kind_of(bytes, size);
    int width = 0, height = 0;
    if (kind != KIND_OTHER && measures[kind](bytes, size, &width, &height) &&
        image_check_size(width, height, &(struct report){0}))
        *pixels += (uint64_t)width * (uint64_t)height;
    return *pixels <= MAX_PIXELS_IN_ALL ||
           FAIL(report, "the textures together are past the limit of %llu pixels", MAX_PIXELS_IN_ALL);
}

static image *decode_by_content(const uint8_t *bytes, size_t size, decoding *decoding) {
    report *report = decoding->report;
    switch (kind_of(bytes, size)) {
    case KIND_PNG: return decode_png(bytes, size, decoding->format, report);
    case KIND_JPEG: return decode_jpeg(bytes, size, report);
    case KIND_WEBP: return decode_webp(bytes, size, report);
    case KIND_EXR: return decode_exr(bytes, size, decoding);
    case KIND_HDR: return decode_hdr(bytes, size, report);
    case KIND_TIFF: return decode_tiff(bytes, size, decoding);
    case KIND_DDS: return decode_dds(bytes, size, decoding);
    case KIND_KTX2: return decode_ktx2(bytes, size, decoding);
    case KIND_BMP_TGA_GIF: return decode_bmp_tga_gif(bytes, size, report);
    case KIND_OTHER: break;
    }
    if (size == 0)
        report_error(report, "the picture is empty");
    else if (has_at(bytes, size, 0, "8BPS"))
        report_error(report, "PSD is not supported; save the picture as PNG or EXR");
    else if (has_at(bytes, size, 0, "\xabKTX 11"))
        report_error(report, "KTX 1 is not supported; save the picture as KTX2 or PNG");
    else
        report_error(report, "not a PNG, JPEG, WebP, EXR, Radiance HDR, TIFF, DDS, KTX2, BMP, TGA or GIF picture");
    return NULL;
}

image *image_decode(const uint8_t *bytes, size_t size, image_format format, report *report) {
    decoding decoding = {.format = format, .report = report};
    image *stored = decode_by_content(bytes, size, &decoding);
    if (!stored) return NULL;
    normalize_stored(stored, &decoding);
    image *converted = convert_to_format(stored, &decoding);
    image_release(stored);
    return converted;
}

map_images image_decode_map(const uint8_t *bytes, size_t size, report *report) {
    decoding decoding = {.format = IMAGE_RGBA8, .report = report};
    image *stored = decode_by_content(bytes, size, &decoding);
    if (!stored) return (map_images){0};
    normalize_stored(stored, &decoding);
    map_images images = {.data = convert_to_data(stored, &decoding)};
    images.color = images.data ? convert_to_format(stored, &decoding) : NULL;
    image_release(stored);
    if (images.color) return images;
    map_images_release(images);
    return (map_images){0};
}

void map_images_release(map_images images) {
    image_release(images.color);
    image_release(images.data);
}

image *image_read(const file_access *files, const char *path, image_format format, report *report) {
    file_data file;
    if (!file_open(files, path, &file, report)) return NULL;
    image *image = image_decode(file.bytes, file.size, format, report);
    file_close(&file);
    if (!image) report_prefix(report, "%s", path);
    return image;
}

map_images image_read_map(const file_access *files, const char *path, report *report) {
    file_data file;
    if (!file_open(files, path, &file, report)) return (map_images){0};
    map_images images = image_decode_map(file.bytes, file.size, report);
    file_close(&file);
    if (!images.color) report_prefix(report, "%s", path);
    return images;
}
