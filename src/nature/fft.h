// Square 2D inverse FFTs, in place, eight lines at a time.
//
// A field is stored in tiles of 8 x 8 values, so that both of its axes can be read as whole vectors.
// Each tile is transposed on the way, which is why waves and results are found in different places.
#pragma once

#include "base/simd.h"
#include "base/workers.h"

enum { FFT_MIN_SIZE = 16, FFT_MAX_SIZE = 1024 };

typedef struct complex8 {
    float8 real, imaginary;
} complex8;

typedef struct fft_plan {
    int size;
    float cosines[FFT_MAX_SIZE], sines[FFT_MAX_SIZE]; ///< Of each size-th of a turn.
    uint16_t reversed[FFT_MAX_SIZE];                  ///< Each index with its bits reversed.
} fft_plan;

/// `size` is a power of two within the limits above.
void fft_prepare(fft_plan *plan, int size);

/// How many complex8 make a field.
static inline size_t fft_field_length(int size) { return (size_t)size * (size_t)size / LANES; }

/// The complex8 that holds the wave (u, v), in its lane `v % LANES`.
static inline size_t fft_wave_place(int size, int u, int v) { return (size_t)v / LANES * size + u; }

/// The complex8 that holds the point (x, y), in its lane `x % LANES`.
static inline size_t fft_result_place(int size, int x, int y) {
    return (size_t)y / LANES * size + x / LANES * LANES + y % LANES;
}

/// Replaces each of `count` consecutive fields by f(x, y) = sum of F(u, v) exp(2 pi i (u x + v y) / size).
/// It is fastest on memory that is aligned to 64 bytes.
void fft_inverse(const fft_plan *plan, complex8 *fields, int count, workers *pool);
