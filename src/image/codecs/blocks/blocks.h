// Block compression: each decoder turns 8 or 16 bytes into 4x4 texels, top row first.
// The Khronos Data Format Specification defines them all. No block can fail: a reserved one has a colour of its own.
#pragma once

#include "base/maths.h"

#include <stdint.h>
#include <string.h>

enum { BLOCK_SIDE = 4, BLOCK_TEXELS = 16 };

typedef uint8_t rgba8[4];

void decode_bc1(const uint8_t *block, rgba8 *texels);
void decode_bc2(const uint8_t *block, rgba8 *texels);
void decode_bc3(const uint8_t *block, rgba8 *texels);
/// Fills one channel; BC5 is two such blocks. Signed values from -1 to 1 become 0 to 255.
void decode_bc4(const uint8_t *block, bool is_signed, int channel, rgba8 *texels);
void decode_bc6h(const uint8_t *block, bool is_signed, float4 *texels);
void decode_bc7(const uint8_t *block, rgba8 *texels);
void decode_uastc(const uint8_t *block, rgba8 *texels);

/// What is left of a block's 128 bits, which are read from the lowest up.
typedef struct block_bits {
    uint64_t low, high;
} block_bits;

static inline block_bits block_bits_of(const uint8_t *block) {
    block_bits bits;
    memcpy(&bits, block, sizeof bits);
    return bits;
}

/// Takes from 0 to 31 bits.
static inline int take_bits(block_bits *bits, int count) {
    int value = (int)(bits->low & ((1u << count) - 1));
    bits->low = bits->low >> count | bits->high << 1 << (63 - count);
    bits->high >>= count;
    return value;
}

/// Widens a value of 4 to 8 bits to 8 by repeating its highest bits, so that all ones stay all ones.
static inline uint8_t widen_bits(int value, int count) {
    return (uint8_t)(value << (8 - count) | value >> (2 * count - 8));
}

/// `weight` runs from 0 to 64.
static inline int interpolate_endpoints(int first, int second, int weight) {
    return (first * (64 - weight) + second * weight + 32) >> 6;
}
