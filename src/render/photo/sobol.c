#include "render/photo/sobol.h"

static uint32_t reverse_bits(uint32_t x) {
    x = __builtin_bswap32(x);
    x = (x & 0x0f0f0f0f) << 4 | (x >> 4 & 0x0f0f0f0f);
    x = (x & 0x33333333) << 2 | (x >> 2 & 0x33333333);
    return (x & 0x55555555) << 1 | (x >> 1 & 0x55555555);
}

// Laine and Karras's hash, in which each bit changes only the bits above it.
static uint32_t scramble_upward(uint32_t x, uint32_t seed) {
    x += seed;
    x ^= x * 0x6c50b47cu;
    x ^= x * 0xb82f1e52u;
    x ^= x * 0xc7afe638u;
    return x ^ x * 0x8d22f6e6u;
}

// The second dimension's matrix is Pascal's triangle, modulo 2.
static uint32_t times_pascal(uint32_t x) {
    x ^= x >> 1 & 0x55555555;
    x ^= x >> 2 & 0x33333333;
    x ^= x >> 4 & 0x0f0f0f0f;
    x ^= x >> 8 & 0x00ff00ff;
    return x ^ x >> 16;
}

void sobol_table_fill(sobol_table *table) {
    for (uint32_t set = 0; set < SOBOL_SETS; set++)
        for (uint32_t i = 0; i < SOBOL_POINTS; i++) {
            const uint32_t shuffled = reverse_bits(scramble_upward(reverse_bits(i), (uint32_t)hash_mix(set, 0)));
            for (uint64_t axis = 0; axis < 2; axis++) {
                const uint32_t digits = axis == 0 ? shuffled : times_pascal(shuffled);
                table->points[set][i][axis] =
                    reverse_bits(scramble_upward(digits, (uint32_t)hash_mix(set, axis + 1))) >> 16;
            }
        }
}
