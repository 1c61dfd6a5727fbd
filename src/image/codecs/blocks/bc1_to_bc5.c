// S3TC (BC1 to BC3, or DXT1 to DXT5) and RGTC (BC4 and BC5): two endpoints, and an index for each texel.
#include "image/codecs/blocks/blocks.h"

static void unpack_565(int color, rgba8 to) {
    to[0] = widen_bits(color >> 11, 5);
    to[1] = widen_bits(color >> 5 & 63, 6);
    to[2] = widen_bits(color & 31, 5);
    to[3] = 255;
}

/// In BC1 alone, endpoints in rising order trade one colour for transparent black.
static void decode_colors(const uint8_t *block, bool may_cut_out, rgba8 *texels) {
    int first = block[0] | block[1] << 8, second = block[2] | block[3] << 8;
    bool cuts_out = may_cut_out && first <= second;
    rgba8 palette[4];
    unpack_565(first, palette[0]);
    unpack_565(second, palette[1]);
    for (int channel = 0; channel < 4; channel++) {
        int a = palette[0][channel], b = palette[1][channel];
        palette[2][channel] = (uint8_t)(cuts_out ? (a + b) / 2 : (2 * a + b) / 3);
        palette[3][channel] = (uint8_t)(cuts_out ? 0 : (a + 2 * b) / 3);
    }
    for (int i = 0; i < BLOCK_TEXELS; i++) memcpy(texels[i], palette[block[4 + i / 4] >> i % 4 * 2 & 3], sizeof(rgba8));
}

void decode_bc1(const uint8_t *block, rgba8 *texels) { decode_colors(block, true, texels); }

void decode_bc2(const uint8_t *block, rgba8 *texels) {
    decode_colors(block + 8, false, texels);
    for (int i = 0; i < BLOCK_TEXELS; i++) texels[i][3] = widen_bits(block[i / 2] >> i % 2 * 4 & 15, 4);
}

void decode_bc3(const uint8_t *block, rgba8 *texels) {
    decode_colors(block + 8, false, texels);
    decode_bc4(block, false, 3, texels);
}

void decode_bc4(const uint8_t *block, bool is_signed, int channel, rgba8 *texels) {
    int bias = is_signed ? 128 : 0, first = block[0] ^ bias, second = block[1] ^ bias;
    int steps = first > second ? 7 : 5;
    uint8_t palette[8] = {(uint8_t)first, (uint8_t)second, [6] = 0, [7] = 255};
    for (int i = 1; i < steps; i++) palette[i + 1] = (uint8_t)(((steps - i) * first + i * second) / steps);
    uint64_t indices = 0;
    memcpy(&indices, block + 2, 6);
    for (int i = 0; i < BLOCK_TEXELS; i++) texels[i][channel] = palette[indices >> 3 * i & 7];
}
