// BPTC: BC7 for 8-bit colour, and BC6H for half floats.
#include "image/codecs/blocks/blocks.h"
#include "image/codecs/blocks/partitions.h"
#include "image/codecs/samples.h"

/// Reads an index of `count` bits for each texel, and gives its weight.
static void read_weights(block_bits *bits, int count, partition pattern, uint8_t *weights) {
    static const uint8_t by_count[5][16] = {
        [2] = {0, 21, 43, 64},
        [3] = {0, 9, 18, 27, 37, 46, 55, 64},
        [4] = {0, 4, 9, 13, 17, 21, 26, 30, 34, 38, 43, 47, 51, 55, 60, 64},
    };
    for (int i = 0; i < BLOCK_TEXELS; i++)
        weights[i] = by_count[count][take_bits(bits, count - partition_is_anchor(pattern, i))];
}

typedef struct bc7_mode {
    int subsets, partition_bits, rotation_bits, selection_bits, color_bits, alpha_bits;
    int p_bits; ///< For each subset. A P-bit is the lowest bit of every channel of one endpoint, or of both.
    int index_bits, second_index_bits;
} bc7_mode;

static const bc7_mode bc7_modes[8] = {
    {3, 4, 0, 0, 4, 0, 2, 3, 0}, {2, 6, 0, 0, 6, 0, 1, 3, 0}, {3, 6, 0, 0, 5, 0, 0, 2, 0}, {2, 6, 0, 0, 7, 0, 2, 2, 0},
    {1, 0, 2, 1, 5, 6, 0, 2, 3}, {1, 0, 2, 0, 7, 8, 0, 2, 2}, {1, 0, 0, 0, 7, 7, 2, 4, 0}, {2, 6, 0, 0, 5, 5, 2, 2, 0},
};

static void read_bc7_endpoints(block_bits *bits, const bc7_mode *mode, rgba8 *endpoints) {
    const int widths[4] = {mode->color_bits, mode->color_bits, mode->color_bits, mode->alpha_bits};
    for (int channel = 0; channel < 4; channel++)
        for (int i = 0; i < 2 * mode->subsets; i++) endpoints[i][channel] = (uint8_t)take_bits(bits, widths[channel]);
    int extra = mode->p_bits > 0, p_bit = 0;
    for (int i = 0; i < 2 * mode->subsets; i++) {
        if (i % 2 < mode->p_bits) p_bit = take_bits(bits, 1);
        for (int channel = 0; channel < 4; channel++)
            endpoints[i][channel] =
                widths[channel] ? widen_bits(endpoints[i][channel] << extra | p_bit, widths[channel] + extra) : 255;
    }
}

void decode_bc7(const uint8_t *block, rgba8 *texels) {
    if (block[0] == 0) {
        memset(texels, 0, BLOCK_TEXELS * sizeof *texels);
        return;
    }
    int number = __builtin_ctz(block[0]);
    const bc7_mode *mode = &bc7_modes[number];
    block_bits bits = block_bits_of(block);
    take_bits(&bits, number + 1);
    partition pattern = ONE_SUBSET;
    if (mode->subsets > 1)
        pattern = (mode->subsets == 2 ? bptc_two_subsets : bptc_three_subsets)[take_bits(&bits, mode->partition_bits)];
    int rotation = take_bits(&bits, mode->rotation_bits), selection = take_bits(&bits, mode->selection_bits);
    rgba8 endpoints[6] = {0};
    read_bc7_endpoints(&bits, mode, endpoints);
    uint8_t weights[2][BLOCK_TEXELS] = {0};
    read_weights(&bits, mode->index_bits, pattern, weights[0]);
    if (mode->second_index_bits) read_weights(&bits, mode->second_index_bits, pattern, weights[1]);
    const uint8_t *color_weights = weights[selection], *alpha_weights = weights[mode->second_index_bits && !selection];

    int places[4] = {0, 1, 2, 3}; // A rotation swaps alpha with one colour.
    if (rotation) {
        places[rotation - 1] = 3;
        places[3] = rotation - 1;
    }
    for (int i = 0; i < BLOCK_TEXELS; i++) {
        int first = 2 * partition_subset(pattern, i);
        for (int channel = 0; channel < 4; channel++)
            texels[i][places[channel]] =
                (uint8_t)interpolate_endpoints(endpoints[first][channel], endpoints[first + 1][channel],
                                               (channel < 3 ? color_weights : alpha_weights)[i]);
    }
}

/// A channel of one of BC6H's four endpoints.
enum { R0, G0, B0, R1, G1, B1, R2, G2, B2, R3, G3, B3, BC6H_VALUES };

typedef struct bc6h_mode {
    int endpoint_bits; ///< 0 for a reserved mode.
    int delta_bits[3]; ///< If not 0, the other endpoints are stored as differences from the first.
    int run_count;
    struct {
        uint8_t value, first, last; ///< The block's next bits are these bits of this value.
    } runs[23];
} bc6h_mode;

// clang-format off
static const bc6h_mode bc6h_modes[32] = {
    [0] = {10, {5, 5, 5}, 19, {
        {G2, 4, 4}, {B2, 4, 4}, {B3, 4, 4}, {R0, 0, 9}, {G0, 0, 9}, {B0, 0, 9}, {R1, 0, 4}, {G3, 4, 4},
        {G2, 0, 3}, {G1, 0, 4}, {B3, 0, 0}, {G3, 0, 3}, {B1, 0, 4}, {B3, 1, 1}, {B2, 0, 3}, {R2, 0, 4},
        {B3, 2, 2}, {R3, 0, 4}, {B3, 3, 3}}},
    [1] = {7, {6, 6, 6}, 23, {
        {G2, 5, 5}, {G3, 4, 4}, {G3, 5, 5}, {R0, 0, 6}, {B3, 0, 0}, {B3, 1, 1}, {B2, 4, 4}, {G0, 0, 6},
        {B2, 5, 5}, {B3, 2, 2}, {G2, 4, 4}, {B0, 0, 6}, {B3, 3, 3}, {B3, 5, 5}, {B3, 4, 4}, {R1, 0, 5},
        {G2, 0, 3}, {G1, 0, 5}, {G3, 0, 3}, {B1, 0, 5}, {B2, 0, 3}, {R2, 0, 5}, {R3, 0, 5}}},
    [2] = {11, {5, 4, 4}, 18, {
        {R0, 0, 9}, {G0, 0, 9}, {B0, 0, 9}, {R1, 0, 4}, {R0, 10, 10}, {G2, 0, 3}, {G1, 0, 3}, {G0, 10, 10},
        {B3, 0, 0}, {G3, 0, 3}, {B1, 0, 3}, {B0, 10, 10}, {B3, 1, 1}, {B2, 0, 3}, {R2, 0, 4}, {B3, 2, 2},
        {R3, 0, 4}, {B3, 3, 3}}},
    [6] = {11, {4, 5, 4}, 20, {
        {R0, 0, 9}, {G0, 0, 9}, {B0, 0, 9}, {R1, 0, 3}, {R0, 10, 10}, {G3, 4, 4}, {G2, 0, 3}, {G1, 0, 4},
        {G0, 10, 10}, {G3, 0, 3}, {B1, 0, 3}, {B0, 10, 10}, {B3, 1, 1}, {B2, 0, 3}, {R2, 0, 3}, {B3, 0, 0},
        {B3, 2, 2}, {R3, 0, 3}, {G2, 4, 4}, {B3, 3, 3}}},
    [10] = {11, {4, 4, 5}, 20, {
        {R0, 0, 9}, {G0, 0, 9}, {B0, 0, 9}, {R1, 0, 3}, {R0, 10, 10}, {B2, 4, 4}, {G2, 0, 3}, {G1, 0, 3},
        {G0, 10, 10}, {B3, 0, 0}, {G3, 0, 3}, {B1, 0, 4}, {B0, 10, 10}, {B2, 0, 3}, {R2, 0, 3}, {B3, 1, 1},
        {B3, 2, 2}, {R3, 0, 3}, {B3, 4, 4}, {B3, 3, 3}}},
    [14] = {9, {5, 5, 5}, 19, {
        {R0, 0, 8}, {B2, 4, 4}, {G0, 0, 8}, {G2, 4, 4}, {B0, 0, 8}, {B3, 4, 4}, {R1, 0, 4}, {G3, 4, 4},
        {G2, 0, 3}, {G1, 0, 4}, {B3, 0, 0}, {G3, 0, 3}, {B1, 0, 4}, {B3, 1, 1}, {B2, 0, 3}, {R2, 0, 4},
        {B3, 2, 2}, {R3, 0, 4}, {B3, 3, 3}}},
    [18] = {8, {6, 5, 5}, 19, {
        {R0, 0, 7}, {G3, 4, 4}, {B2, 4, 4}, {G0, 0, 7}, {B3, 2, 2}, {G2, 4, 4}, {B0, 0, 7}, {B3, 3, 3},
        {B3, 4, 4}, {R1, 0, 5}, {G2, 0, 3}, {G1, 0, 4}, {B3, 0, 0}, {G3, 0, 3}, {B1, 0, 4}, {B3, 1, 1},
        {B2, 0, 3}, {R2, 0, 5}, {R3, 0, 5}}},
    [22] = {8, {5, 6, 5}, 21, {
        {R0, 0, 7}, {B3, 0, 0}, {B2, 4, 4}, {G0, 0, 7}, {G2, 5, 5}, {G2, 4, 4}, {B0, 0, 7}, {G3, 5, 5},
        {B3, 4, 4}, {R1, 0, 4}, {G3, 4, 4}, {G2, 0, 3}, {G1, 0, 5}, {G3, 0, 3}, {B1, 0, 4}, {B3, 1, 1},
        {B2, 0, 3}, {R2, 0, 4}, {B3, 2, 2}, {R3, 0, 4}, {B3, 3, 3}}},
    [26] = {8, {5, 5, 6}, 21, {
        {R0, 0, 7}, {B3, 1, 1}, {B2, 4, 4}, {G0, 0, 7}, {B2, 5, 5}, {G2, 4, 4}, {B0, 0, 7}, {B3, 5, 5},
        {B3, 4, 4}, {R1, 0, 4}, {G3, 4, 4}, {G2, 0, 3}, {G1, 0, 4}, {B3, 0, 0}, {G3, 0, 3}, {B1, 0, 5},
        {B2, 0, 3}, {R2, 0, 4}, {B3, 2, 2}, {R3, 0, 4}, {B3, 3, 3}}},
    [30] = {6, {0, 0, 0}, 23, {
        {R0, 0, 5}, {G3, 4, 4}, {B3, 0, 0}, {B3, 1, 1}, {B2, 4, 4}, {G0, 0, 5}, {G2, 5, 5}, {B2, 5, 5},
        {B3, 2, 2}, {G2, 4, 4}, {B0, 0, 5}, {G3, 5, 5}, {B3, 3, 3}, {B3, 5, 5}, {B3, 4, 4}, {R1, 0, 5},
        {G2, 0, 3}, {G1, 0, 5}, {G3, 0, 3}, {B1, 0, 5}, {B2, 0, 3}, {R2, 0, 5}, {R3, 0, 5}}},
    [3] = {10, {0, 0, 0}, 6, {
        {R0, 0, 9}, {G0, 0, 9}, {B0, 0, 9}, {R1, 0, 9}, {G1, 0, 9}, {B1, 0, 9}}},
    [7] = {11, {9, 9, 9}, 9, {
        {R0, 0, 9}, {G0, 0, 9}, {B0, 0, 9}, {R1, 0, 8}, {R0, 10, 10}, {G1, 0, 8}, {G0, 10, 10}, {B1, 0, 8},
        {B0, 10, 10}}},
    [11] = {12, {8, 8, 8}, 9, {
        {R0, 0, 9}, {G0, 0, 9}, {B0, 0, 9}, {R1, 0, 7}, {R0, 11, 10}, {G1, 0, 7}, {G0, 11, 10}, {B1, 0, 7},
        {B0, 11, 10}}},
    [15] = {16, {4, 4, 4}, 9, {
        {R0, 0, 9}, {G0, 0, 9}, {B0, 0, 9}, {R1, 0, 3}, {R0, 15, 10}, {G1, 0, 3}, {G0, 15, 10}, {B1, 0, 3},
        {B0, 15, 10}}},
};
// clang-format on

static int extend_sign(int value, int count) { return value - 2 * (value & 1 << (count - 1)); }

/// Stretches an endpoint to 16 bits.
static int unquantize_bc6h(int value, int count, bool is_signed) {
    if (is_signed) value = extend_sign(value, count);
    if (count == 16 || value == 0) return value;
    int size = abs(value), largest = (1 << (count - is_signed)) - 1;
    size = size >= largest ? 0xffff >> is_signed : ((size << 15) + 0x4000) >> (count - 1);
    return value < 0 ? -size : size;
}

static void read_bc6h_endpoints(block_bits *bits, const bc6h_mode *mode, bool is_signed, int *values) {
    for (int run = 0; run < mode->run_count; run++) {
        int first = mode->runs[run].first, last = mode->runs[run].last, *value = &values[mode->runs[run].value];
        if (first <= last)
            *value |= take_bits(bits, last - first + 1) << first;
        else
            for (int bit = first; bit >= last; bit--) *value |= take_bits(bits, 1) << bit;
    }
    int mask = (1 << mode->endpoint_bits) - 1;
    for (int i = R1; i < BC6H_VALUES; i++)
        if (mode->delta_bits[i % 3])
            values[i] = (values[i % 3] + extend_sign(values[i], mode->delta_bits[i % 3])) & mask;
    for (int i = 0; i < BC6H_VALUES; i++) values[i] = unquantize_bc6h(values[i], mode->endpoint_bits, is_signed);
}

void decode_bc6h(const uint8_t *block, bool is_signed, float4 *texels) {
    block_bits bits = block_bits_of(block);
    int number = take_bits(&bits, block[0] & 2 ? 5 : 2), values[BC6H_VALUES] = {0};
    if (bc6h_modes[number].endpoint_bits) read_bc6h_endpoints(&bits, &bc6h_modes[number], is_signed, values);
    bool is_split = number % 4 != 3;
    partition pattern = is_split ? bptc_two_subsets[take_bits(&bits, 5)] : ONE_SUBSET;
    uint8_t weights[BLOCK_TEXELS];
    read_weights(&bits, is_split ? 3 : 4, pattern, weights);
    for (int i = 0; i < BLOCK_TEXELS; i++) {
        const int *ends = values + (partition_subset(pattern, i) ? R2 : R0);
        for (int channel = 0; channel < 3; channel++) {
            int mixed = interpolate_endpoints(ends[channel], ends[channel + 3], weights[i]);
            // 31/32 of the range ends at the largest finite half float.
            texels[i].at[channel] = half_to_float((mixed < 0 ? 0x8000 : 0) | (abs(mixed) * 31) >> (is_signed ? 5 : 6));
        }
        texels[i].w = 1;
    }
}
