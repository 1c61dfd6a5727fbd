#include "nature/ripples.h"

#include "base/noise.h"

enum { SIZE = 256, TEXELS = SIZE * SIZE, WAVELETS = 48, LONG_WAVELETS = 26 };

static int texel_at(int x, int z) { return (z & (SIZE - 1)) * SIZE + (x & (SIZE - 1)); }

// Each fits the tile a whole number of times. Together they span three octaves and all directions.
static void add_wavelets(float2 *slopes, int first, int end) {
    float profile[SIZE];
    for (int i = 0; i < SIZE; i++) profile[i] = cosf(2 * PI * (float)i / SIZE);
    for (int wavelet = first; wavelet < end; wavelet++) {
        float count = 3 * exp2f(3.4f * (float)wavelet / WAVELETS), angle = 2.39996f * (float)wavelet;
        float2 heading = f2(cosf(angle), sinf(angle)), slope = scale2(heading, 0.09f * powf(count / 3, -0.15f));
        int along_x = (int)lroundf(count * heading.x), along_z = (int)lroundf(count * heading.y);
        int phase = (int)(lattice_bits((uint32_t)wavelet, 0, 1) >> 24);
        for (int i = 0; i < TEXELS; i++) {
            float steepness = profile[(along_x * i + along_z * (i / SIZE) + phase) & (SIZE - 1)];
            slopes[i] = add2(slopes[i], scale2(slope, steepness));
        }
    }
}

// Sends four rays through each texel, bends them by its slope and counts where they land: 1 on average.
static void gather_light(const float2 *slopes, float *light) {
    const float focus = 0.11f * SIZE;
    for (int ray = 0; ray < 4 * TEXELS; ray++) {
        int x = ray / 4 % SIZE, z = ray / 4 / SIZE, right = ray & 1, down = ray >> 1 & 1;
        float2 slope = scale2(add2(slopes[texel_at(x, z)], slopes[texel_at(x + right, z + down)]), 0.5f);
        float2 at = add2(f2((float)(SIZE + x) + 0.5f * (float)right, (float)(SIZE + z) + 0.5f * (float)down),
                         scale2(slope, focus));
        for (int i = 0; i < 4; i++) {
            int to_x = (int)at.x + (i & 1), to_z = (int)at.y + (i >> 1);
            light[texel_at(to_x, to_z)] += (1 - fabsf(at.x - (float)to_x)) * (1 - fabsf(at.y - (float)to_z)) / 4;
        }
    }
}

// Worley's noise: the distance, in cells, to the nearest of some points that are scattered one to a cell.
static float to_nearest_point(float2 uv, int cells) {
    float2 at = scale2(add2(uv, f2(2, 2)), (float)cells);
    float nearest = 9;
    for (int i = 0; i < 9; i++) {
        int x = (int)at.x + i % 3 - 1, z = (int)at.y + i / 3 - 1;
        uint32_t bits = lattice_bits((uint32_t)(x & (cells - 1)), (uint32_t)(z & (cells - 1)), (uint32_t)cells);
        nearest = minf(nearest, square((float)x + (float)(bits >> 16) / 65536 - at.x) +
                                    square((float)z + (float)(bits & 65535) / 65536 - at.y));
    }
    return sqrtf(nearest);
}

static uint8_t byte_of(float value) { return (uint8_t)(255 * saturate(value) + 0.5f); }

// Replaces each blue by the fraction of all texels that are below it.
static void rank_foam(uint8_t *texels) {
    int below[257] = {0};
    for (int i = 0; i < TEXELS; i++) below[texels[4 * i + 2] + 1]++;
    for (int value = 1; value < 256; value++) below[value] += below[value - 1];
    for (int i = 0; i < TEXELS; i++) texels[4 * i + 2] = byte_of((float)below[texels[4 * i + 2]] / TEXELS);
}

image *ripples_create(report *report) {
    image *image = image_create(SIZE, SIZE, IMAGE_RGBA8, report);
    if (!image) return NULL;
    float2 *slopes = allocate(TEXELS, sizeof *slopes);
    float *light = allocate(TEXELS, sizeof *light);
    add_wavelets(slopes, 0, LONG_WAVELETS);
    gather_light(slopes, light);
    add_wavelets(slopes, LONG_WAVELETS, WAVELETS);
    for (int i = 0; i < TEXELS; i++) {
        int x = i % SIZE, z = i / SIZE;
        float2 uv = add2(f2((float)x / SIZE, (float)z / SIZE), scale2(slopes[i], 0.02f));
        float bubbles = (float)(lattice_bits((uint32_t)x, (uint32_t)z, 2) & 255) / 255;
        // Foam lasts longest between round holes.
        float foam = 0.95f - 0.45f * to_nearest_point(uv, 8) - 0.35f * to_nearest_point(uv, 32) - 0.14f * bubbles;
        const float texel[] = {0.5f + 0.5f * slopes[i].x, 0.5f + 0.5f * slopes[i].y, foam, light[i] / 4};
        for (int channel = 0; channel < 4; channel++) image->bytes[4 * i + channel] = byte_of(texel[channel]);
    }
    free(slopes);
    free(light);
    rank_foam(image->bytes);
    return image;
}
