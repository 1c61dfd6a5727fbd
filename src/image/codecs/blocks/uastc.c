// UASTC, the finer of Basis Universal's two formats: 19 modes of ASTC 4x4, in a simpler layout.
#include "image/codecs/blocks/blocks.h"
#include "image/codecs/blocks/partitions.h"

#include "base/memory.h"

enum { SOLID_MODE = 8, MAX_VALUES = 18 };

typedef struct uastc_mode {
    int code, code_bits; ///< How a block of this mode starts.
    int hint_bits;       ///< They only speed up transcoding to other block formats.
    int channels;        ///< Luminance and alpha, RGB, or RGBA.
    int subsets, planes; ///< A second plane gives one channel weights of its own.
    int endpoint_bits;
    int radix; ///< Above its bits, each endpoint value may have a digit of this base: a trit or a quint.
    int weight_bits;
} uastc_mode;

static const uastc_mode modes[] = {
    [0] = {0x01, 4, 15, 3, 1, 1, 6, 3, 4},  [1] = {0x35, 6, 15, 3, 1, 1, 8, 0, 2},
    [2] = {0x1d, 5, 15, 3, 2, 1, 4, 0, 3},  [3] = {0x03, 5, 15, 3, 3, 1, 2, 3, 2},
    [4] = {0x13, 5, 15, 3, 2, 1, 3, 5, 2},  [5] = {0x0b, 5, 15, 3, 1, 1, 8, 0, 3},
    [6] = {0x1b, 5, 15, 3, 1, 2, 5, 5, 2},  [7] = {0x07, 5, 15, 3, 2, 1, 3, 5, 2},
    [8] = {0x17, 5, 0, 4, 0, 0, 8, 0, 0},   [9] = {0x0f, 5, 23, 4, 2, 1, 4, 0, 2},
    [10] = {0x02, 3, 17, 4, 1, 1, 4, 3, 4}, [11] = {0x00, 2, 17, 4, 1, 2, 4, 3, 2},
    [12] = {0x06, 3, 17, 4, 1, 1, 6, 3, 3}, [13] = {0x1f, 5, 23, 4, 1, 2, 8, 0, 1},
    [14] = {0x0d, 5, 23, 4, 1, 1, 8, 0, 2}, [15] = {0x05, 7, 23, 2, 1, 1, 8, 0, 4},
    [16] = {0x15, 6, 23, 2, 2, 1, 8, 0, 2}, [17] = {0x25, 6, 23, 2, 1, 2, 8, 0, 2},
    [18] = {0x09, 4, 15, 3, 1, 1, 5, 0, 5},
};

/// Null for the reserved mode.
static const uastc_mode *find_mode(int first_byte) {
    for (const uastc_mode *mode = modes; mode < modes + COUNT_OF(modes); mode++)
        if ((first_byte & ((1 << mode->code_bits) - 1)) == mode->code) return mode;
    return NULL;
}

/// Null for a number that names none.
static partition read_partition(block_bits *bits, const uastc_mode *mode) {
    if (mode->subsets < 2) return ONE_SUBSET;
    size_t number = take_bits(bits, mode->subsets == 3 ? 4 : 5);
    if (mode->subsets == 3) return number < COUNT_OF(uastc_three_subsets) ? uastc_three_subsets[number] : NULL;
    if (mode == &modes[7]) return number < COUNT_OF(uastc_mode_7_subsets) ? uastc_mode_7_subsets[number] : NULL;
    return number < COUNT_OF(uastc_two_subsets) ? uastc_two_subsets[number] : NULL;
}

/// Five trits or three quints are packed as one number. The last number may hold fewer, in fewer bits.
static void read_digits(block_bits *bits, int radix, int count, int *digits) {
    static const int trit_bits[] = {0, 2, 4, 5, 7, 8}, quint_bits[] = {0, 3, 5, 7};
    for (int done = 0; done < count;) {
        int group = mini(radix == 3 ? 5 : 3, count - done);
        int packed = take_bits(bits, (radix == 3 ? trit_bits : quint_bits)[group]);
        for (int i = 0; i < group; i++, packed /= radix) digits[done++] = packed % radix;
    }
}

/// ASTC's rule, in 9 bits: the lowest bit mirrors the value, the other bits are spread out, and the digit steps
/// between them. In UASTC, the count of bits implies the radix.
static uint8_t unquantize(int digit, int value, int count) {
    int mirror = value & 1 ? 0x1ff : 0, rest = value >> 1, sum;
    switch (count) {
    case 2: sum = 93 * digit + 0x116 * rest; break;
    case 3: sum = 26 * digit + (rest << 7 | rest << 1 | rest >> 1); break;
    case 4: sum = 22 * digit + (rest << 6 | rest); break;
    case 5: sum = 6 * digit + (rest << 5 | rest >> 3); break;
    default: sum = 5 * digit + (rest << 4 | rest >> 4); break;
    }
    return (uint8_t)((mirror & 0x80) | (sum ^ mirror) >> 2);
}

static void read_endpoints(block_bits *bits, const uastc_mode *mode, rgba8 *endpoints) {
    int count = 2 * mode->channels * mode->subsets, digits[MAX_VALUES] = {0};
    uint8_t values[MAX_VALUES] = {0}; // By subset, then channel, then end.
    if (mode->radix) read_digits(bits, mode->radix, count, digits);
    for (int i = 0; i < count; i++) {
        int value = take_bits(bits, mode->endpoint_bits);
        values[i] =
            mode->radix ? unquantize(digits[i], value, mode->endpoint_bits) : widen_bits(value, mode->endpoint_bits);
    }
    for (int i = 0; i < 2 * mode->subsets; i++) {
        for (int channel = 0; channel < 4; channel++) {
            int stored = mode->channels == 2 ? channel / 3 : channel;
            endpoints[i][channel] =
                stored < mode->channels ? values[2 * (i / 2 * mode->channels + stored) + i % 2] : 255;
        }
    }
}

/// An index's bits are repeated to fill six, and the upper half of the range moves up one, to end at 64.
static int read_weight(block_bits *bits, int count, bool is_anchor) {
    static const int repeaters[] = {0, 0xfc0, 0x540, 0x240, 0x110, 0x084}; // In 64ths.
    int weight = take_bits(bits, count - is_anchor) * repeaters[count] >> 6;
    return weight + (weight > 32);
}

static void fill(rgba8 *texels, const rgba8 color) {
    for (int i = 0; i < BLOCK_TEXELS; i++) memcpy(texels[i], color, sizeof(rgba8));
}

void decode_uastc(const uint8_t *block, rgba8 *texels) {
    const uastc_mode *mode = find_mode(block[0]);
    block_bits bits = block_bits_of(block);
    if (mode) take_bits(&bits, mode->code_bits + mode->hint_bits);
    partition pattern = mode ? read_partition(&bits, mode) : NULL;
    if (!pattern || mode == &modes[SOLID_MODE]) {
        rgba8 color = {255, 0, 255, 255}; // The specification's colour for an invalid block.
        for (int channel = 0; pattern && channel < 4; channel++) color[channel] = (uint8_t)take_bits(&bits, 8);
        fill(texels, color);
        return;
    }
    int second_plane = mode->planes == 1 ? -1 : mode->channels == 2 ? 3 : take_bits(&bits, 2);
    rgba8 endpoints[6] = {0};
    read_endpoints(&bits, mode, endpoints);
    for (int i = 0; i < BLOCK_TEXELS; i++) {
        int weights[2] = {0}, first = 2 * partition_subset(pattern, i);
        for (int plane = 0; plane < mode->planes; plane++)
            weights[plane] = read_weight(&bits, mode->weight_bits, partition_is_anchor(pattern, i));
        // Endpoints widen to 16 bits as linear ones, sRGB or not, as in Basis Universal's own transcoder.
        for (int channel = 0; channel < 4; channel++)
            texels[i][channel] =
                (uint8_t)(interpolate_endpoints(257 * endpoints[first][channel], 257 * endpoints[first + 1][channel],
                                                weights[channel == second_plane]) >>
                          8);
    }
}
