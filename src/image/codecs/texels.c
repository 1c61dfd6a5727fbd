#include "image/codecs/texels.h"

#include "image/codecs/blocks/blocks.h"

#define PLAIN(type, bytes, ...) \
    { .kind = TEXELS_##type, .size = (bytes), __VA_ARGS__ }
#define RGBA(r, g, b, a) .bits = {r, g, b, a}, .shifts = {0, r, (r) + (g), (r) + (g) + (b)}
#define BGRA(b, g, r, a) .bits = {r, g, b, a}, .shifts = {(b) + (g), b, 0, (r) + (g) + (b)}

/// A format's typeless, linear and sRGB numbers share a row, since a map's role decides how it is read.
static const struct {
    uint16_t dxgi[3], vulkan[2];
    texel_format format;
} formats[] = {
    {{60, 61}, {9, 15}, PLAIN(INTEGER, 1, RGBA(8, 0, 0, 0))},
    {{65}, {0}, PLAIN(INTEGER, 1, RGBA(0, 0, 0, 8))},
    {{48, 49}, {16, 22}, PLAIN(INTEGER, 2, RGBA(8, 8, 0, 0))},
    {{51}, {17}, PLAIN(INTEGER, 2, RGBA(8, 8, 0, 0), .is_signed = true)},
    {{0}, {23, 29}, PLAIN(INTEGER, 3, RGBA(8, 8, 8, 0))},
    {{0}, {30, 36}, PLAIN(INTEGER, 3, BGRA(8, 8, 8, 0))},
    {{27, 28, 29}, {37, 43}, PLAIN(INTEGER, 4, RGBA(8, 8, 8, 8))},
    {{31}, {38}, PLAIN(INTEGER, 4, RGBA(8, 8, 8, 8), .is_signed = true)},
    {{87, 90, 91}, {44, 50}, PLAIN(INTEGER, 4, BGRA(8, 8, 8, 8))},
    {{88, 92, 93}, {0}, PLAIN(INTEGER, 4, BGRA(8, 8, 8, 0))},
    {{85}, {4}, PLAIN(INTEGER, 2, BGRA(5, 6, 5, 0))},
    {{86}, {8}, PLAIN(INTEGER, 2, BGRA(5, 5, 5, 1))},
    {{115}, {0}, PLAIN(INTEGER, 2, BGRA(4, 4, 4, 4))},
    {{23, 24}, {64}, PLAIN(INTEGER, 4, RGBA(10, 10, 10, 2))},
    {{56}, {70}, PLAIN(INTEGER, 2, RGBA(16, 0, 0, 0))},
    {{35}, {77}, PLAIN(INTEGER, 4, RGBA(16, 16, 0, 0))},
    {{0}, {84}, PLAIN(INTEGER, 6, RGBA(16, 16, 16, 0))},
    {{11}, {91}, PLAIN(INTEGER, 8, RGBA(16, 16, 16, 16))},
    {{26}, {122}, PLAIN(FLOAT, 4, RGBA(11, 11, 10, 0))},
    {{54}, {76}, PLAIN(FLOAT, 2, RGBA(16, 0, 0, 0))},
    {{34}, {83}, PLAIN(FLOAT, 4, RGBA(16, 16, 0, 0))},
    {{0}, {90}, PLAIN(FLOAT, 6, RGBA(16, 16, 16, 0))},
    {{10}, {97}, PLAIN(FLOAT, 8, RGBA(16, 16, 16, 16))},
    {{41}, {100}, PLAIN(FLOAT, 4, RGBA(32, 0, 0, 0))},
    {{16}, {103}, PLAIN(FLOAT, 8, RGBA(32, 32, 0, 0))},
    {{6}, {106}, PLAIN(FLOAT, 12, RGBA(32, 32, 32, 0))},
    {{2}, {109}, PLAIN(FLOAT, 16, RGBA(32, 32, 32, 32))},
    {{0}, {131, 132}, {.kind = TEXELS_BC1, .size = 8, .is_opaque = true}},
    {{70, 71, 72}, {133, 134}, {.kind = TEXELS_BC1, .size = 8}},
    {{73, 74, 75}, {135, 136}, {.kind = TEXELS_BC2, .size = 16}},
    {{76, 77, 78}, {137, 138}, {.kind = TEXELS_BC3, .size = 16}},
    {{79, 80}, {139}, {.kind = TEXELS_BC4, .size = 8, .is_opaque = true}},
    {{81}, {140}, {.kind = TEXELS_BC4, .size = 8, .is_opaque = true, .is_signed = true}},
    {{82, 83}, {141}, {.kind = TEXELS_BC5, .size = 16, .is_opaque = true}},
    {{84}, {142}, {.kind = TEXELS_BC5, .size = 16, .is_opaque = true, .is_signed = true}},
    {{94, 95}, {143}, {.kind = TEXELS_BC6H, .size = 16}},
    {{96}, {144}, {.kind = TEXELS_BC6H, .size = 16, .is_signed = true}},
    {{97, 98, 99}, {145, 146}, {.kind = TEXELS_BC7, .size = 16}},
};

texel_format texel_format_from_dxgi(uint32_t number) {
    for (size_t i = 0; number && i < COUNT_OF(formats); i++)
        for (size_t alias = 0; alias < COUNT_OF(formats[i].dxgi); alias++)
            if (formats[i].dxgi[alias] == number) return formats[i].format;
    return (texel_format){0};
}

texel_format texel_format_from_vulkan(uint32_t number) {
    for (size_t i = 0; number && i < COUNT_OF(formats); i++)
        if (formats[i].vulkan[0] == number || formats[i].vulkan[1] == number) return formats[i].format;
    return (texel_format){0};
}

static bool is_compressed(const texel_format *texels) { return texels->kind >= TEXELS_BC1; }

size_t texels_size(const texel_format *texels, int width, int height) {
    size_t side = is_compressed(texels) ? BLOCK_SIDE : 1;
    return (width + side - 1) / side * ((height + side - 1) / side) * texels->size;
}

/// An integer from 0 to 1, or a float. No channel crosses from one 32-bit word into the next.
static float read_channel(const texel_format *texels, const uint32_t *words, int channel) {
    int bits = texels->bits[channel], shift = texels->shifts[channel];
    uint32_t largest = UINT32_MAX >> (32 - bits), value = words[shift / 32] >> shift % 32 & largest;
    if (texels->kind == TEXELS_INTEGER)
        return (float)(texels->is_signed ? value ^ (largest / 2 + 1) : value) / (float)largest;
    if (bits < 32) return half_to_float(bits == 16 ? value : value << (15 - bits)); // Shorter ones have no sign.
    float number;
    memcpy(&number, &value, sizeof number);
    return number;
}

static void decode_plain(const texel_format *texels, const uint8_t *bytes, image *image) {
    bool is_grey = !texels->bits[1] && !texels->bits[2];
    for (size_t i = 0; i < (size_t)image->width * image->height; i++, bytes += texels->size) {
        uint32_t words[4] = {0};
        memcpy(words, bytes, texels->size);
        float4 texel = f4(0, 0, 0, 1);
        for (int channel = 0; channel < (texels->is_opaque ? 3 : 4); channel++)
            if (texels->bits[channel]) texel.at[channel] = read_channel(texels, words, channel);
        if (is_grey) texel.y = texel.z = texel.x;
        if (texels->kind == TEXELS_FLOAT)
            image->colors[i] = texel;
        else
            store_unit_pixel(image, i, texel);
    }
}

typedef union decoded_block {
    rgba8 bytes[BLOCK_TEXELS];
    float4 floats[BLOCK_TEXELS];
} decoded_block;

static void decode_block(const texel_format *texels, const uint8_t *block, decoded_block *to) {
    switch (texels->kind) {
    case TEXELS_BC1: decode_bc1(block, to->bytes); break;
    case TEXELS_BC2: decode_bc2(block, to->bytes); break;
    case TEXELS_BC3: decode_bc3(block, to->bytes); break;
    case TEXELS_BC4:
        decode_bc4(block, texels->is_signed, 0, to->bytes);
        for (int i = 0; i < BLOCK_TEXELS; i++) to->bytes[i][1] = to->bytes[i][2] = to->bytes[i][0];
        break;
    case TEXELS_BC5:
        decode_bc4(block, texels->is_signed, 0, to->bytes);
        decode_bc4(block + 8, texels->is_signed, 1, to->bytes);
        break;
    case TEXELS_BC6H: decode_bc6h(block, texels->is_signed, to->floats); return;
    case TEXELS_BC7: decode_bc7(block, to->bytes); break;
    default: decode_uastc(block, to->bytes); break;
    }
    for (int i = 0; texels->is_opaque && i < BLOCK_TEXELS; i++) to->bytes[i][3] = 255;
}

static void decode_blocks(const texel_format *texels, const uint8_t *bytes, image *image) {
    size_t pixel_size = image_pixel_size(image->format);
    decoded_block block = {.floats = {{{0}}}};
    for (int top = 0; top < image->height; top += BLOCK_SIDE) {
        for (int left = 0; left < image->width; left += BLOCK_SIDE, bytes += texels->size) {
            decode_block(texels, bytes, &block);
            for (int y = 0; y < mini(BLOCK_SIDE, image->height - top); y++)
                memcpy(image->bytes + ((size_t)(top + y) * image->width + left) * pixel_size,
                       (const uint8_t *)&block + pixel_size * BLOCK_SIDE * y,
                       pixel_size * mini(BLOCK_SIDE, image->width - left));
        }
    }
}

image *decode_texels(const texel_format *texels, const uint8_t *bytes, int width, int height, decoding *decoding) {
    bool is_float = texels->kind == TEXELS_FLOAT || texels->kind == TEXELS_BC6H;
    image_format format = is_float ? IMAGE_RGBA32F : texels->bits[0] > 8 ? decoding->format : IMAGE_RGBA8;
    image *image = image_create(width, height, format, decoding->report);
    if (image) (is_compressed(texels) ? decode_blocks : decode_plain)(texels, bytes, image);
    decoding->lacks_blue = texels->kind == TEXELS_BC5 || (texels->bits[1] && !texels->bits[2]);
    return image;
}
