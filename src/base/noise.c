#include "base/noise.h"

#include "base/simd.h"

#include <assert.h>
#include <string.h>

// Scales that bring the extremes close to 1.
#define SCALE_2D 1.41f
#define SCALE_3D 1.3f

#define FLOAT_BITS_OF_2_TO_30 0x4e800000u

/// Returns the cell that holds `x`, and how far into it `x` lies.
ALWAYS_INLINE uint32_t split(float x, float *fraction) {
    // Masks out NaN and what an integer cannot hold. A comparison would become a branch, and stop vectorisation.
    uint32_t bits = 0;
    memcpy(&bits, &x, sizeof bits);
    bits &= 0 - (((bits & 0x7fffffff) - FLOAT_BITS_OF_2_TO_30) >> 31);
    memcpy(&x, &bits, sizeof x);
    int32_t cell = (int32_t)x;
    cell -= (float)cell > x;
    *fraction = x - (float)cell;
    return (uint32_t)cell;
}

ALWAYS_INLINE void gradient2(uint32_t x, uint32_t y, uint32_t seed, float *along_x, float *along_y) {
    // Eight directions, none along an axis, which would show the lattice.
    int32_t bits = (int32_t)(lattice_bits(x, y, seed) >> 29);
    float across = 0.383f + 0.541f * (float)(bits & 1);
    *along_x = across * (float)((bits & 2) - 1);
    *along_y = (1.307f - across) * (float)((bits >> 1 & 2) - 1);
}

/// The lattice wraps round after `columns` and `rows`, or never if they are zero.
ALWAYS_INLINE float sample2(float x, float y, uint32_t columns, uint32_t rows, uint32_t seed, float *slope_x,
                            float *slope_y) {
    uint32_t column = split(x, &x), row = split(y, &y);
    uint32_t next_column = (column + 1) & (0u - (column + 1 != columns)),
             next_row = (row + 1) & (0u - (row + 1 != rows));
    float gx[4], gy[4];
    gradient2(column, row, seed, &gx[0], &gy[0]);
    gradient2(next_column, row, seed, &gx[1], &gy[1]);
    gradient2(column, next_row, seed, &gx[2], &gy[2]);
    gradient2(next_column, next_row, seed, &gx[3], &gy[3]);
    float v00 = gx[0] * x + gy[0] * y, v10 = gx[1] * (x - 1) + gy[1] * y;
    float v01 = gx[2] * x + gy[2] * (y - 1), v11 = gx[3] * (x - 1) + gy[3] * (y - 1);
    float u = noise_fade(x), v = noise_fade(y), top = mixf(v00, v10, u), bottom = mixf(v01, v11, u);
    float u_slope = 30 * square(x * (x - 1)), v_slope = 30 * square(y * (y - 1));
    *slope_x =
        SCALE_2D * (mixf(mixf(gx[0], gx[1], u), mixf(gx[2], gx[3], u), v) + u_slope * mixf(v10 - v00, v11 - v01, v));
    *slope_y = SCALE_2D * (mixf(mixf(gy[0], gy[1], u), mixf(gy[2], gy[3], u), v) + v_slope * (bottom - top));
    return SCALE_2D * mixf(top, bottom, v);
}

float noise2(float2 p, uint32_t seed) {
    float2 slope;
    return sample2(p.x, p.y, 0, 0, seed, &slope.x, &slope.y);
}

VECTORISED static void sample_batch(noise_batch *batch, uint32_t columns, uint32_t rows, uint32_t seed) {
    for (int i = 0; i < NOISE_BATCH; i++)
        batch->value[i] =
            sample2(batch->x[i], batch->y[i], columns, rows, seed, &batch->slope_x[i], &batch->slope_y[i]);
}

void noise2_batch(noise_batch *batch, uint32_t seed) { sample_batch(batch, 0, 0, seed); }

void noise2_batch_tiled(noise_batch *batch, uint32_t columns, uint32_t rows, uint32_t seed) {
    assert(columns > 0 && rows > 0);
    sample_batch(batch, columns, rows, seed);
}

ALWAYS_INLINE float corner3(uint32_t bits, float x, float y, float z) {
    float3 gradient = f3((float)(bits & 1023), (float)(bits >> 10 & 1023), (float)(bits >> 20 & 1023));
    return dot3(sub3(gradient, splat3(511.5f)), f3(x, y, z)) * (1 / 511.5f);
}

float noise3(float3 p, uint32_t seed) {
    float x = 0, y = 0, z = 0, layers[2];
    uint32_t column = split(p.x, &x), row = split(p.y, &y), layer = split(p.z, &z);
    float u = noise_fade(x), v = noise_fade(y);
    for (uint32_t i = 0; i < 2; i++) {
        uint32_t salt = seed + (layer + i) * 0x632be5abu;
        float depth = z - (float)i;
        float top = mixf(corner3(lattice_bits(column, row, salt), x, y, depth),
                         corner3(lattice_bits(column + 1, row, salt), x - 1, y, depth), u);
        float bottom = mixf(corner3(lattice_bits(column, row + 1, salt), x, y - 1, depth),
                            corner3(lattice_bits(column + 1, row + 1, salt), x - 1, y - 1, depth), u);
        layers[i] = mixf(top, bottom, v);
    }
    return clampf(SCALE_3D * mixf(layers[0], layers[1], noise_fade(z)), -1, 1);
}

float fbm2(float2 p, int octaves, uint32_t seed) {
    float sum = 0, total = 0, strength = 1;
    for (int i = 0; i < octaves; i++) {
        sum += strength * noise2(p, seed + 101 * (uint32_t)i);
        total += strength;
        strength *= 0.5f;
        p = noise_next_octave(p);
    }
    return sum / maxf(total, 1);
}

float fbm3(float3 p, int octaves, uint32_t seed) {
    float sum = 0, total = 0, strength = 1;
    for (int i = 0; i < octaves; i++) {
        sum += strength * noise3(p, seed + 101 * (uint32_t)i);
        total += strength;
        strength *= 0.5f;
        float2 turned = noise_next_octave(f2(p.x, p.y));
        p = f3(turned.y, 2 * p.z + 0.53f, turned.x);
    }
    return sum / maxf(total, 1);
}
