// Perlin noise (2002) and fBm, seeded: smooth, about -1..1 with mean 0, with features one unit across.
// It is zero at whole coordinates. Any input is safe, but there is no detail left past about a million.
#pragma once

#include "base/maths.h"

#include <stdint.h>

float noise2(float2 p, uint32_t seed);
float noise3(float3 p, uint32_t seed);

enum { NOISE_BATCH = 64 };

/// Points for noise2, and its values and derivatives there.
typedef struct noise_batch {
    float x[NOISE_BATCH], y[NOISE_BATCH];
    float value[NOISE_BATCH], slope_x[NOISE_BATCH], slope_y[NOISE_BATCH];
} noise_batch;

/// Several times quicker than a call for each point.
void noise2_batch(noise_batch *batch, uint32_t seed);
/// Repeats every `columns` along x and `rows` along y. The points must lie in the first repeat.
void noise2_batch_tiled(noise_batch *batch, uint32_t columns, uint32_t rows, uint32_t seed);

/// Sums of octaves, each twice as fine and half as strong as the last. Within -1..1, and mostly within half of that.
float fbm2(float2 p, int octaves, uint32_t seed);
float fbm3(float3 p, int octaves, uint32_t seed);

/// Random bits for a point of the integer lattice. Only 32-bit arithmetic, so that loops over it vectorise.
static inline uint32_t lattice_bits(uint32_t x, uint32_t y, uint32_t seed) {
    uint32_t bits = x * 0x9e3779b1u + (y * 0x85ebca77u ^ seed * 0xc2b2ae3du);
    bits = (bits ^ bits >> 16) * 0x7feb352du;
    bits = (bits ^ bits >> 15) * 0x846ca68bu;
    return bits ^ bits >> 16;
}

/// Eases 0..1 with no slope or curvature at either end.
static inline float noise_fade(float t) { return t * t * t * (t * (t * 6 - 15) + 10); }

/// Turns and doubles a point for the next octave, so that no two octaves' lattices line up.
static inline float2 noise_next_octave(float2 p) {
    return f2(1.6f * p.x - 1.2f * p.y + 0.37f, 1.2f * p.x + 1.6f * p.y + 0.71f);
}
