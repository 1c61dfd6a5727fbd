// Vectors of floats and ints, with one lane for each pixel, vertex or triangle.
//
// This folder and the translated shaders are compiled twice: with eight lanes for AVX2, and with four for any
// processor. Both give the same bytes, because a lane's result never depends on its neighbours and every operation is
// one that IEEE 754 fixes. Where processors disagree about NaN, the portable code does as x86 does.
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#ifdef KERNELS_AVX2
#define LANES 8
#define FOR_THIS_ISA(name) name##_avx2
#define X86(operation) _mm256_##operation
#else
#define LANES 4
#define FOR_THIS_ISA(name) name##_portable
#define X86(operation) _mm_##operation
#endif

#ifdef KERNELS_AVX2
#include <immintrin.h>
#elif defined(__SSE2__)
#include <emmintrin.h> // The whole of immintrin.h takes longer to read than most shaders take to compile.
#endif

#define INLINE static inline __attribute__((always_inline, unused))
#define UNROLLED _Pragma("GCC unroll 8")
/// Runs with `lane` at each set bit, from the lowest.
#define EACH_LANE(lane, bits)                                                                            \
    for (unsigned lanes_left = (bits), (lane); lanes_left && ((lane) = __builtin_ctz(lanes_left), true); \
         lanes_left &= lanes_left - 1)

typedef float vfloat __attribute__((vector_size(4 * LANES)));
typedef int32_t vint __attribute__((vector_size(4 * LANES))); ///< Also a mask: each lane is all ones or zero.
typedef uint32_t vuint __attribute__((vector_size(4 * LANES)));

/// Red, green, blue and alpha, or any four floats.
typedef struct vtexel {
    vfloat c[4];
} vtexel;

enum { ALL_LANES = (1 << LANES) - 1 };

#if LANES == 8
#define LANE_NUMBERS ((vint){0, 1, 2, 3, 4, 5, 6, 7})
INLINE vfloat splat_float(float x) { return (vfloat){x, x, x, x, x, x, x, x}; }
#else
#define LANE_NUMBERS ((vint){0, 1, 2, 3})
INLINE vfloat splat_float(float x) { return (vfloat){x, x, x, x}; }
#endif
INLINE vint splat_int(int32_t x) { return (vint){0} + x; }
INLINE vint splat_bool(int x) { return splat_int(-x); }

INLINE vfloat load_float(const void *from) {
    vfloat x;
    memcpy(&x, from, sizeof x);
    return x;
}
INLINE vint load_int(const void *from) { return (vint)load_float(from); }
INLINE void store_float(void *to, vfloat x) { memcpy(to, &x, sizeof x); }
INLINE void store_int(void *to, vint x) { memcpy(to, &x, sizeof x); }

INLINE vint v_float_bits(vfloat x) { return (vint)x; }
INLINE vfloat v_bits_float(vint x) { return (vfloat)x; }
INLINE vfloat v_to_float(vint x) { return __builtin_convertvector(x, vfloat); }
INLINE vfloat v_abs(vfloat x) { return (vfloat)((vint)x & INT32_MAX); }
INLINE vint v_shl(vint x, vint count) { return (vint)((vuint)x << (vuint)(count & 31)); }
INLINE vint v_shr(vint x, vint count) { return (vint)((vuint)x >> (vuint)(count & 31)); }
INLINE vint v_sar(vint x, vint count) { return x >> (count & 31); }

#if LANES == 8
INLINE vfloat v_select(vint mask, vfloat a, vfloat b) { return _mm256_blendv_ps(b, a, (vfloat)mask); }
INLINE vint v_min_int(vint a, vint b) { return (vint)_mm256_min_epi32((__m256i)a, (__m256i)b); }
INLINE vint v_max_int(vint a, vint b) { return (vint)_mm256_max_epi32((__m256i)a, (__m256i)b); }
INLINE vfloat v_round(vfloat x) { return _mm256_round_ps(x, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC); }
INLINE vfloat v_floor(vfloat x) { return _mm256_floor_ps(x); }
#else
INLINE vfloat v_select(vint mask, vfloat a, vfloat b) { return (vfloat)((mask & (vint)a) | (~mask & (vint)b)); }
INLINE vint v_min_int(vint a, vint b) { return b ^ ((a ^ b) & (a < b)); }
INLINE vint v_max_int(vint a, vint b) { return b ^ ((a ^ b) & (a > b)); }
INLINE vfloat v_round(vfloat x) { // Adding 2^23 leaves no bits for a fraction.
    const vfloat size = v_abs(x), rounded = (size + 0x1p23f) - 0x1p23f;
    return v_select(size < 0x1p23f, (vfloat)((vint)rounded | ((vint)x & INT32_MIN)), x);
}
INLINE vfloat v_floor(vfloat x) { return v_round(x) - v_select(v_round(x) > x, splat_float(1), splat_float(0)); }
#endif

#ifdef __SSE2__
/// Each lane's highest bit.
INLINE unsigned lane_bits(vint mask) { return (unsigned)X86(movemask_ps)((vfloat)mask); }
/// Both give `b` if either is NaN.
INLINE vfloat v_min(vfloat a, vfloat b) { return X86(min_ps)(a, b); }
INLINE vfloat v_max(vfloat a, vfloat b) { return X86(max_ps)(a, b); }
INLINE vfloat v_sqrt(vfloat x) { return X86(sqrt_ps)(x); }
/// Toward zero. What is out of range gives INT32_MIN.
INLINE vint v_to_int(vfloat x) { return (vint)X86(cvttps_epi32)(x); }
#else
INLINE unsigned lane_bits(vint mask) {
    const vuint bits = (vuint)mask >> 31 << (vuint)LANE_NUMBERS;
    return bits[0] | bits[1] | bits[2] | bits[3];
}
INLINE vfloat v_min(vfloat a, vfloat b) { return v_select(a < b, a, b); }
INLINE vfloat v_max(vfloat a, vfloat b) { return v_select(a > b, a, b); }
INLINE vfloat v_sqrt(vfloat x) {
    return (vfloat){__builtin_sqrtf(x[0]), __builtin_sqrtf(x[1]), __builtin_sqrtf(x[2]), __builtin_sqrtf(x[3])};
}
INLINE vint v_to_int(vfloat x) {
    return __builtin_convertvector(v_select(v_abs(x) < 0x1p31f, x, splat_float(-0x1p31f)), vint);
}
#endif

INLINE bool v_any(vint mask) { return lane_bits(mask) != 0; }
INLINE bool v_all(vint mask) { return lane_bits(mask) == ALL_LANES; }
INLINE vint v_select_int(vint mask, vint a, vint b) { return (vint)v_select(mask, (vfloat)a, (vfloat)b); }
/// NaN gives `low`.
INLINE vfloat v_clamp(vfloat x, float low, float high) { return v_min(v_max(x, splat_float(low)), splat_float(high)); }
INLINE vint v_clamp_int(vint x, int low, int high) { return v_min_int(v_max_int(x, splat_int(low)), splat_int(high)); }
INLINE vfloat v_lerp(vfloat a, vfloat b, vfloat t) { return a + (b - a) * t; }
INLINE int clamp_index(int index, int count) { return (unsigned)index < (unsigned)count ? index : count - 1; }

/// The numbers of the lanes whose bits are set, packed to the front.
INLINE vint packed_lanes(unsigned bits) {
    static const uint32_t of_four[16] = {0,   0,     1,     0x100,   2,     0x200,   0x201,   0x20100,
                                         0x3, 0x300, 0x301, 0x30100, 0x302, 0x30200, 0x30201, 0x3020100};
#if LANES == 8
    const uint64_t high = of_four[bits >> 4] + 0x04040404,
                   bytes = of_four[bits & 15] | high << 8 * __builtin_popcount(bits & 15);
    return (vint)_mm256_cvtepu8_epi32(_mm_cvtsi64_si128((long long)bytes));
#else
    const int32_t bytes = (int32_t)of_four[bits];
    return (vint){bytes, bytes >> 8, bytes >> 16, bytes >> 24} & 3;
#endif
}
