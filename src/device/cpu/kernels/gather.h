// Loads from a different place for each lane. Plain and paired loads beat the gather instruction on most processors.
#pragma once

#include "device/cpu/kernels/lanes.h"

#include <stddef.h>

typedef struct addresses {
    const char *at[LANES];
} addresses;

typedef struct lane_indices {
    uint32_t at[LANES];
} lane_indices;

/// Through memory, which is quicker than taking them out of the register one by one.
INLINE lane_indices spilled(vint indices) {
    lane_indices spill;
    store_int(spill.at, indices);
    __asm__("" : "+m"(spill));
    return spill;
}

INLINE addresses addresses_in(const void *array, vint indices, size_t item_size) {
    const lane_indices spill = spilled(indices);
    addresses made;
    UNROLLED for (int i = 0; i < LANES; i++) made.at[i] = (const char *)array + spill.at[i] * item_size;
    return made;
}

typedef struct vpair {
    vfloat left, right;
} vpair;

#if LANES == 8
INLINE vfloat broadcast_word(const char *from) {
    float word;
    memcpy(&word, from, sizeof word);
    return splat_float(word);
}

INLINE vfloat broadcast_pair(const char *from) {
    double pair;
    memcpy(&pair, from, sizeof pair);
    return (vfloat)_mm256_set1_pd(pair);
}

/// One word, `offset` bytes past each address.
INLINE vfloat gather(const addresses *from, size_t offset) {
    vfloat two[4];
    UNROLLED for (int i = 0; i < 4; i++) two[i] =
        _mm256_blend_ps(broadcast_word(from->at[2 * i] + offset), broadcast_word(from->at[2 * i + 1] + offset), 0xaa);
    return _mm256_blend_ps(_mm256_blend_ps(two[0], two[1], 0xcc), _mm256_blend_ps(two[2], two[3], 0xcc), 0xf0);
}

/// That word and the next.
INLINE vpair gather_pair(const addresses *from, size_t offset) {
    vfloat two[4];
    UNROLLED for (int i = 0; i < 4; i++) two[i] =
        _mm256_blend_ps(broadcast_pair(from->at[2 * i] + offset), broadcast_pair(from->at[2 * i + 1] + offset), 0xcc);
    const vfloat a = _mm256_blend_ps(two[0], two[2], 0xf0), b = _mm256_blend_ps(two[1], two[3], 0xf0);
    return (vpair){_mm256_shuffle_ps(a, b, 0x88), _mm256_shuffle_ps(a, b, 0xdd)};
}

/// Four words from `low`, and four from `high` if there are eight lanes.
INLINE vfloat load_halves(const void *low, const void *high) { return _mm256_loadu2_m128(high, low); }
INLINE void store_halves(void *low, void *high, vfloat x) { _mm256_storeu2_m128(high, low, x); }
/// In each four lanes, picks two of `a` and then two of `b`.
#define SHUFFLE(a, b, i, j, k, l) _mm256_shuffle_ps(a, b, (i) | (j) << 2 | (k) << 4 | (l) << 6)

/// Each lane takes the one that its index names, modulo LANES.
INLINE vfloat permuted(vfloat x, vint indices) { return _mm256_permutevar8x32_ps(x, (__m256i)indices); }

/// `window` has room for LANES floats, and each index is below that.
INLINE vfloat load_window(const void *window, vint indices) { return permuted(load_float(window), indices); }
#else
INLINE vfloat gather(const addresses *from, size_t offset) {
    float words[LANES];
    UNROLLED for (int i = 0; i < LANES; i++) memcpy(&words[i], from->at[i] + offset, sizeof *words);
    return (vfloat){words[0], words[1], words[2], words[3]};
}

INLINE vpair gather_pair(const addresses *from, size_t offset) {
    return (vpair){gather(from, offset), gather(from, offset + 4)};
}

INLINE vfloat load_halves(const void *low, __attribute__((unused)) const void *high) { return load_float(low); }
INLINE void store_halves(void *low, __attribute__((unused)) void *high, vfloat x) { store_float(low, x); }
#define SHUFFLE(a, b, i, j, k, l) __builtin_shufflevector(a, b, i, j, 4 + (k), 4 + (l))

INLINE vfloat load_window(const void *window, vint indices) {
    const addresses from = addresses_in(window, indices, sizeof(float));
    return gather(&from, 0);
}

INLINE vfloat permuted(vfloat x, vint indices) { return load_window(&x, indices & (LANES - 1)); }
#endif

/// The four words at the address of lane `i`, and those of lane i + 4 beside them.
INLINE vfloat load_quad(const addresses *from, int i, size_t offset) {
    return load_halves(from->at[i] + offset, from->at[i + LANES - 4] + offset);
}

/// From four results of load_quad to four channels, or back.
INLINE vtexel transposed(vtexel t) {
    const vfloat a = SHUFFLE(t.c[0], t.c[1], 0, 1, 0, 1), b = SHUFFLE(t.c[2], t.c[3], 0, 1, 0, 1);
    const vfloat c = SHUFFLE(t.c[0], t.c[1], 2, 3, 2, 3), d = SHUFFLE(t.c[2], t.c[3], 2, 3, 2, 3);
    return (vtexel){
        {SHUFFLE(a, b, 0, 2, 0, 2), SHUFFLE(a, b, 1, 3, 1, 3), SHUFFLE(c, d, 0, 2, 0, 2), SHUFFLE(c, d, 1, 3, 1, 3)}};
}

/// Four words from each address.
INLINE vtexel gather_quads(const addresses *from, size_t offset) {
    vtexel quads;
    UNROLLED for (int i = 0; i < 4; i++) quads.c[i] = load_quad(from, i, offset);
    return transposed(quads);
}
