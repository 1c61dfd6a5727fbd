// DirectDraw Surface, with the old header or Direct3D 10's. Only the largest mip level is read.
#include "image/codecs/texels.h"

#include <assert.h>
#include <limits.h>

typedef struct dds_header {
    uint32_t magic, size, flags, height, width, pitch, depth, mip_count, reserved[11];
    uint32_t format_size, format_flags;
    char four_cc[4];
    uint32_t bit_count, masks[4];
    uint32_t caps, caps2, unused[3];
} dds_header;

typedef struct dx10_header {
    uint32_t format, dimension, flags, array_size, alpha_mode;
} dx10_header;

static_assert(sizeof(dds_header) == 128 && sizeof(dx10_header) == 20, "as in the file");

enum {
    HAS_ALPHA = 0x1,
    ONLY_ALPHA = 0x2,
    HAS_FOUR_CC = 0x4,
    IS_YUV = 0x200,
    IS_LUMINANCE = 0x20000,
    IS_SIGNED = 0x80000
};
enum { CAPS2_CUBE_MAP = 0x200, CAPS2_VOLUME = 0x200000, DX10_CUBE_MAP = 0x4, DX10_VOLUME = 4 };
enum { ALPHA_MODE_MASK = 7, ALPHA_PREMULTIPLIED = 2, ALPHA_OPAQUE = 3 };

static bool read_header(const uint8_t *bytes, size_t size, dds_header *header) {
    if (size < sizeof *header) return false;
    memcpy(header, bytes, sizeof *header);
    return true;
}

bool measure_dds(const uint8_t *bytes, size_t size, int *width, int *height) {
    dds_header header;
    if (!read_header(bytes, size, &header)) return false;
    *width = header.width < INT_MAX ? (int)header.width : INT_MAX;
    *height = header.height < INT_MAX ? (int)header.height : INT_MAX;
    return true;
}

static bool has_code(const dds_header *header, const char *code) {
    return header->format_flags & HAS_FOUR_CC && memcmp(header->four_cc, code, 4) == 0;
}

static bool format_from_code(const dds_header *header, texel_format *texels, report *report) {
    // The one-byte codes are Direct3D 9's numbers for 16-bit and float formats.
    static const struct {
        char code[5];
        uint32_t dxgi;
    } codes[] = {{"DXT1", 71}, {"DXT2", 74}, {"DXT3", 74}, {"DXT4", 77}, {"DXT5", 77}, {"ATI1", 80},
                 {"BC4U", 80}, {"BC4S", 81}, {"ATI2", 83}, {"BC5U", 83}, {"BC5S", 84}, {"\x24", 11},
                 {"\x6f", 54}, {"\x70", 34}, {"\x71", 10}, {"\x72", 41}, {"\x73", 16}, {"\x74", 2}};
    for (size_t i = 0; i < COUNT_OF(codes); i++)
        if (has_code(header, codes[i].code)) *texels = texel_format_from_dxgi(codes[i].dxgi);
    char shown[5] = {0};
    for (int i = 0; i < 4; i++)
        shown[i] = (char)(header->four_cc[i] >= ' ' && header->four_cc[i] <= '~' ? header->four_cc[i] : '?');
    return texels->kind || FAIL(report, "the DDS format %s is not supported; use BC1 to BC7, or no compression", shown);
}

static bool format_from_masks(const dds_header *header, texel_format *texels, report *report) {
    uint32_t bits = header->bit_count, flags = header->format_flags, masks[4];
    memcpy(masks, header->masks, sizeof masks);
    if (flags & IS_LUMINANCE) masks[1] = masks[2] = 0;
    if (flags & IS_LUMINANCE && bits <= 16 && (masks[0] | masks[3]) >> bits) { // Pillow's lie outside the pixel.
        masks[0] = 0xff;
        masks[3] = 0xff00;
    }
    if (!(flags & (HAS_ALPHA | ONLY_ALPHA))) masks[3] = 0;
    bool ok = !(flags & IS_YUV) && bits >= 8 && bits <= 32 && bits % 8 == 0 && (masks[0] || masks[3]);
    *texels = (texel_format){.kind = TEXELS_INTEGER, .size = (int)(bits / 8), .is_signed = flags & IS_SIGNED};
    for (int channel = 0; ok && channel < 4; channel++) {
        if (!masks[channel]) continue;
        int shift = __builtin_ctz(masks[channel]), count = __builtin_popcount(masks[channel]);
        texels->shifts[channel] = (uint8_t)shift;
        texels->bits[channel] = (uint8_t)count;
        ok = shift + count <= (int)bits && masks[channel] >> shift == UINT32_MAX >> (32 - count);
    }
    return ok || FAIL(report, "a DDS of %u bits a pixel with the masks %x, %x, %x and %x is not supported", bits,
                      header->masks[0], header->masks[1], header->masks[2], header->masks[3]);
}

static bool read_format(const dds_header *header, const dx10_header *extension, texel_format *texels, report *report) {
    if (header->caps2 & CAPS2_CUBE_MAP || extension->flags & DX10_CUBE_MAP)
        return FAIL(report, "the DDS is a cube map; save each face, or a panorama, as a picture of its own");
    if ((header->depth > 1 && (header->caps2 & CAPS2_VOLUME || extension->dimension == DX10_VOLUME)) ||
        extension->array_size > 1)
        return FAIL(report, "the DDS is a volume or an array; save one layer of it");
    if (!has_code(header, "DX10"))
        return (header->format_flags & HAS_FOUR_CC ? format_from_code : format_from_masks)(header, texels, report);
    *texels = texel_format_from_dxgi(extension->format);
    texels->is_opaque |= (extension->alpha_mode & ALPHA_MODE_MASK) == ALPHA_OPAQUE;
    return texels->kind ||
           FAIL(report, "DXGI format %u is not supported; use BC1 to BC7, or no compression", extension->format);
}

image *decode_dds(const uint8_t *bytes, size_t size, decoding *decoding) {
    report *report = decoding->report;
    dds_header header = {0};
    dx10_header extension = {0};
    size_t start =
        sizeof header + (read_header(bytes, size, &header) && has_code(&header, "DX10") ? sizeof extension : 0);
    if (size < start) {
        report_error(report, "the DDS is truncated in its header");
        return NULL;
    }
    memcpy(&extension, bytes + sizeof header, start - sizeof header);
    texel_format texels = {0};
    int width = 0, height = 0;
    measure_dds(bytes, size, &width, &height);
    if (!image_check_size(width, height, report) || !read_format(&header, &extension, &texels, report)) return NULL;
    if (size - start < texels_size(&texels, width, height)) {
        report_error(report, "the DDS is truncated");
        return NULL;
    }
    decoding->premultiplied = has_code(&header, "DXT2") || has_code(&header, "DXT4") ||
                              (extension.alpha_mode & ALPHA_MODE_MASK) == ALPHA_PREMULTIPLIED;
    return decode_texels(&texels, bytes + start, width, height, decoding);
}
