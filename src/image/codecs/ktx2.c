// KTX 2.0, with Basis Universal's formats or a graphics card's. Only the largest mip level is read.
#include "image/codecs/basis_lz.h"
#include "image/codecs/texels.h"

#include <assert.h>
#include <libdeflate.h>
#include <limits.h>
#include <zstd.h>

typedef struct ktx2_header {
    uint8_t identifier[12];
    uint32_t format, type_size, width, height, depth, layer_count, face_count, level_count, supercompression;
    uint32_t descriptor_offset, descriptor_size, metadata_offset, metadata_size;
    uint64_t global_offset, global_size;
    uint64_t level_offset, level_size, level_inflated_size; ///< The level index's first entry.
} ktx2_header;

static_assert(sizeof(ktx2_header) == 104, "as in the file");

enum { NOT_SUPERCOMPRESSED, BASIS_LZ, ZSTANDARD, ZLIB };
/// Offsets into the data format descriptor, and its values.
enum { AT_MODEL = 12, AT_FLAGS = 15, AT_FIRST_CHANNEL = 31, AT_SECOND_CHANNEL = 47 };
enum { MODEL_ETC1S = 163, MODEL_UASTC = 166, FLAG_PREMULTIPLIED = 1, ETC1S_GGG = 4, UASTC_RRRG = 5, UASTC_RG = 6 };

typedef struct ktx2_file {
    ktx2_header header;
    int width, height;
    byte_range descriptor, metadata, global, level;
} ktx2_file;

bool measure_ktx2(const uint8_t *bytes, size_t size, int *width, int *height) {
    ktx2_header header;
    if (size < sizeof header) return false;
    memcpy(&header, bytes, sizeof header);
    *width = header.width < INT_MAX ? (int)header.width : INT_MAX;
    *height = header.height < INT_MAX ? maxi((int)header.height, 1) : INT_MAX; // 0 means one dimension.
    return true;
}

static bool open_file(byte_range whole, ktx2_file *file, report *report) {
    if (!measure_ktx2(whole.bytes, whole.size, &file->width, &file->height))
        return FAIL(report, "the KTX2 is truncated in its header");
    const ktx2_header *header = memcpy(&file->header, whole.bytes, sizeof file->header);
    if (header->face_count > 1)
        return FAIL(report, "the KTX2 is a cube map; save each face, or a panorama, as a picture of its own");
    if (header->depth > 1 || header->layer_count > 1)
        return FAIL(report, "the KTX2 is a volume or an array; save one layer of it");
    file->descriptor = range_within(whole, header->descriptor_offset, header->descriptor_size);
    file->metadata = range_within(whole, header->metadata_offset, header->metadata_size);
    file->global = range_within(whole, header->global_offset, header->global_size);
    file->level = range_within(whole, header->level_offset, header->level_size);
    if (!file->descriptor.bytes || !file->metadata.bytes || !file->global.bytes || !file->level.bytes)
        return FAIL(report, "the KTX2 is truncated");
    return image_check_size(file->width, file->height, report);
}

static int described(const ktx2_file *file, size_t offset) {
    return offset < file->descriptor.size ? file->descriptor.bytes[offset] : 0;
}

/// The first `length` characters of a key's value, or null.
static const char *find_value(byte_range metadata, const char *key, size_t length) {
    size_t key_size = strlen(key) + 1;
    for (uint64_t at = 0; range_within(metadata, at, 4).bytes;) {
        uint32_t size;
        memcpy(&size, metadata.bytes + at, sizeof size);
        byte_range entry = range_within(metadata, at + 4, size);
        if (entry.bytes && size >= key_size + length && memcmp(entry.bytes, key, key_size) == 0)
            return (const char *)entry.bytes + key_size;
        at += 4 + ((uint64_t)size + 3) / 4 * 4;
    }
    return NULL;
}

static bool inflate_level(const ktx2_file *file, uint8_t *to, size_t size, report *report) {
    if (file->header.supercompression == ZSTANDARD)
        return ZSTD_decompress(to, size, file->level.bytes, file->level.size) == size ||
               FAIL(report, "the KTX2's Zstandard data is damaged");
    struct libdeflate_decompressor *inflater = libdeflate_alloc_decompressor();
    if (!inflater) return FAIL(report, "not enough memory to read the KTX2");
    enum libdeflate_result result =
        libdeflate_zlib_decompress(inflater, file->level.bytes, file->level.size, to, size, NULL);
    libdeflate_free_decompressor(inflater);
    return result == LIBDEFLATE_SUCCESS || FAIL(report, "the KTX2's zlib data is damaged");
}

static bool find_format(const ktx2_file *file, texel_format *texels, report *report) {
    const ktx2_header *header = &file->header;
    bool is_uastc = header->format == 0 && described(file, AT_MODEL) == MODEL_UASTC;
    *texels = is_uastc ? (texel_format){.kind = TEXELS_UASTC, .size = 16} : texel_format_from_vulkan(header->format);
    if (!texels->kind)
        return FAIL(report,
                    "a KTX2 of Vulkan format %u and colour model %d is not supported; use ETC1S, UASTC, BC1 to BC7, or "
                    "no compression",
                    header->format, described(file, AT_MODEL));
    if (header->supercompression == BASIS_LZ || header->supercompression > ZLIB)
        return FAIL(report, "the KTX2's supercompression scheme %u is not supported for its format",
                    header->supercompression);
    uint64_t stated = header->supercompression ? header->level_inflated_size : header->level_size;
    size_t needed = texels_size(texels, file->width, file->height);
    return stated == needed || FAIL(report, "the KTX2 is damaged: its first level has %llu bytes, not %zu",
                                    (unsigned long long)stated, needed);
}

static image *decode_level(const ktx2_file *file, decoding *decoding) {
    report *report = decoding->report;
    if (file->header.supercompression == BASIS_LZ && described(file, AT_MODEL) == MODEL_ETC1S) {
        image *image = image_create(file->width, file->height, IMAGE_RGBA8, report);
        uint32_t image_count = file->header.level_count ? file->header.level_count : 1;
        if (image && decode_basis_lz(file->global, image_count, file->level, image, report)) return image;
        image_release(image);
        return NULL;
    }
    texel_format texels;
    if (!find_format(file, &texels, report)) return NULL;
    if (file->header.supercompression == NOT_SUPERCOMPRESSED)
        return decode_texels(&texels, file->level.bytes, file->width, file->height, decoding);
    size_t size = texels_size(&texels, file->width, file->height);
    uint8_t *inflated = try_allocate(size, 1, report);
    bool ok = inflated && inflate_level(file, inflated, size, report);
    image *image = ok ? decode_texels(&texels, inflated, file->width, file->height, decoding) : NULL;
    free(inflated);
    return image;
}

/// Each of the four characters of `order` says what a channel becomes: r, g, b, a, 0 or 1.
static void swizzle(image *image, const char *order) {
    static const char names[6] = {'r', 'g', 'b', 'a', '0', '1'};
    ptrdiff_t sources[4];
    for (int channel = 0; channel < 4; channel++) {
        const char *name = memchr(names, order[channel], sizeof names);
        sources[channel] = name ? name - names : channel;
    }
    for (size_t i = 0; i < 4 * (size_t)image->width * image->height; i += 4) {
        if (image->format == IMAGE_RGBA8) {
            uint8_t from[6] = {[5] = 255};
            memcpy(from, image->bytes + i, 4);
            for (int channel = 0; channel < 4; channel++) image->bytes[i + channel] = from[sources[channel]];
        } else if (image->format == IMAGE_RGBA32F) {
            float from[6] = {[5] = 1};
            memcpy(from, image->values + i, sizeof(float4));
            for (int channel = 0; channel < 4; channel++) image->values[i + channel] = from[sources[channel]];
        }
    }
}

/// Basis Universal keeps the second of two channels in alpha, where it is compressed apart from the first.
static const char *two_channel_order(const ktx2_file *file) {
    int model = described(file, AT_MODEL);
    int first = described(file, AT_FIRST_CHANNEL) % 16, second = described(file, AT_SECOND_CHANNEL) % 16;
    if ((model == MODEL_ETC1S && second == ETC1S_GGG) || (model == MODEL_UASTC && first == UASTC_RRRG)) return "ra01";
    return model == MODEL_UASTC && first == UASTC_RG ? "rg01" : NULL;
}

image *decode_ktx2(const uint8_t *bytes, size_t size, decoding *decoding) {
    ktx2_file file = {0};
    image *image = open_file((byte_range){bytes, size}, &file, decoding->report) ? decode_level(&file, decoding) : NULL;
    if (!image) return NULL;
    decoding->premultiplied = described(&file, AT_FLAGS) & FLAG_PREMULTIPLIED;
    const char *stored = two_channel_order(&file), *asked = find_value(file.metadata, "KTXswizzle", 4);
    if (stored) swizzle(image, stored);
    if (asked) swizzle(image, asked);
    decoding->lacks_blue = (decoding->lacks_blue || stored) && (!asked || asked[2] == 'b' || asked[2] == '0');
    const char *orientation = find_value(file.metadata, "KTXorientation", 2);
    if (orientation) flip_image(image, orientation[0] == 'l', orientation[1] == 'u');
    return image;
}
