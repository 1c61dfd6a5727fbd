// SIMD code that is chosen at run time.
#pragma once

#include <stdint.h>

/// Compiles a static function twice, for AVX2 and for any x86-64. Only what is inlined into it gains.
/// Both give the same bits, because the build never fuses or reorders arithmetic.
#if DIORAMA_SIMD && defined(__x86_64__) && defined(__linux__)
#define VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define VECTORISED
#endif

#define ALWAYS_INLINE static inline __attribute__((always_inline))

enum { LANES = 8 };

/// Eight values with the usual operators, at any alignment. Pass them by pointer: by value, the ABI depends on AVX.
typedef float float8 __attribute__((vector_size(32), aligned(4), may_alias));
typedef int32_t int8x32 __attribute__((vector_size(32), aligned(4), may_alias));
