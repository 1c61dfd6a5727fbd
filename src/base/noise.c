#include "base/noise.h"

#include "base/simd.h"

// These bring the extremes close to 1.
#define SCALE_2D 1.41f
#define SCALE_3D 1.3f

/// Returns the cell that holds `x`, and how far into it `x` lies.
ALWAYS_INLINE uint32_t split(float x, float *fraction) {
    x = clampf(x, -1e9f, 1e9f);
    int32_t cell = (int32_t)x;
    cell -= (float)cell > x;
    *fraction = x - (float)cell;
    return (uint32_t)cell;
}

ALWAYS_INLINE float2 gradient2(uint32_t x, uint32_t y, uint32_t seed) {
    // Eight directions, none along an axis, which would show the lattice.
    static const float2 directions[8] = {{{0.924f, 0.383f}},  {{0.383f, 0.924f}},   {{-0.383f, 0.924f}},
                                         {{-0.924f, 0.383f}}, {{-0.924f, -0.383f}}, {{-0.383f, -0.924f}},
                                         {{0.383f, -0.924f}}, {{0.924f, -0.383f}}};
    return directions[lattice_bits(x, y, seed) >> 29];
}

ALWAYS_INLINE float sample2(float2 p, uint32_t seed, float2 *slope) {
    float x = 0, y = 0;
    uint32_t column = split(p.x, &x), row = split(p.y, &y);
    float2 g00 = gradient2(column, row, seed), g10 = gradient2(column + 1, row, seed);
    float2 g01 = gradient2(column, row + 1, seed), g11 = gradient2(column + 1, row + 1, seed);
    float v00 = dot2(g00, f2(x, y)), v10 = dot2(g10, f2(x - 1, y));
    float v01 = dot2(g01, f2(x, y - 1)), v11 = dot2(g11, f2(x - 1, y - 1));
    float u = noise_fade(x), v = noise_fade(y), top = mixf(v00, v10, u), bottom = mixf(v01, v11, u);
    if (slope) {
        float2 blended = f2(mixf(mixf(g00.x, g10.x, u), mixf(g01.x, g11.x, u), v),
                            mixf(mixf(g00.y, g10.y, u), mixf(g01.y, g11.y, u), v));
        float2 faded =
            f2(30 * square(x * (x - 1)) * mixf(v10 - v00, v11 - v01, v), 30 * square(y * (y - 1)) * (bottom - top));
        *slope = scale2(add2(blended, faded), SCALE_2D);
    }
    return SCALE_2D * mixf(top, bottom, v);
}

float noise2(float2 p, uint32_t seed) { return sample2(p, seed, NULL); }

float noise2_sloped(float2 p, uint32_t seed, float2 *slope) { return sample2(p, seed, slope); }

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
        sum += strength * sample2(p, seed + 101 * (uint32_t)i, NULL);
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
