#include "nature/cloud_noise.h"

#include "base/memory.h"
#include "base/noise.h"
#include "base/random.h"

static float corner_ramp(int x, int y, int cells, float2 from_corner, uint32_t seed) {
    uint32_t bits = lattice_bits((uint32_t)(x == cells ? 0 : x), (uint32_t)(y == cells ? 0 : y), seed);
    return ((float)(bits & 255) - 127.5f) * from_corner.x + ((float)(bits >> 8 & 255) - 127.5f) * from_corner.y +
           0.4f * ((float)(bits >> 16 & 255) - 127.5f);
}

static void add_octave(float *map, int cells, float strength, uint32_t seed) {
    for (int row = 0; row < CLOUD_MAP_SIDE; row++)
        for (int column = 0; column < CLOUD_MAP_SIDE; column++) {
            int x = column * cells / CLOUD_MAP_SIDE, y = row * cells / CLOUD_MAP_SIDE;
            float u = (float)(column * cells) / CLOUD_MAP_SIDE - (float)x;
            float v = (float)(row * cells) / CLOUD_MAP_SIDE - (float)y;
            float near = mixf(corner_ramp(x, y, cells, f2(u, v), seed),
                              corner_ramp(x + 1, y, cells, f2(u - 1, v), seed), noise_fade(u));
            float far = mixf(corner_ramp(x, y + 1, cells, f2(u, v - 1), seed),
                             corner_ramp(x + 1, y + 1, cells, f2(u - 1, v - 1), seed), noise_fade(u));
            map[row * CLOUD_MAP_SIDE + column] += strength * mixf(near, far, noise_fade(v));
        }
}

static void standardise(float *values, int count, float deviation) {
    double sum = 0, squares = 0;
    for (int i = 0; i < count; i++) {
        sum += values[i];
        squares += square(values[i]);
    }
    float mean = (float)(sum / count), scale = deviation / sqrtf((float)(squares / count) - mean * mean);
    for (int i = 0; i < count; i++) values[i] = (values[i] - mean) * scale;
}

void cloud_noise_map(float *map, int cells, float gain, uint32_t seed) {
    memset(map, 0, sizeof(float) * CLOUD_MAP_SIDE * CLOUD_MAP_SIDE);
    float strength = 1;
    for (; cells <= CLOUD_MAP_SIDE / 2; cells *= 2, strength *= gain)
        add_octave(map, cells, strength, seed + (uint32_t)cells * 7919);
    standardise(map, CLOUD_MAP_SIDE * CLOUD_MAP_SIDE, 1);
}

/// Lowers each squared distance, counted in cells, to that from `point` where it is nearer.
static void stamp_point(float *distances, float3 point, int cell) {
    int left = (int)point.x - cell + 1, bottom = (int)point.y - cell + 1, back = (int)point.z - cell + 1;
    float scale = 1 / square((float)cell);
    for (int z = back; z < back + 2 * cell; z++)
        for (int y = bottom; y < bottom + 2 * cell; y++) {
            float across = square((float)y - point.y) + square((float)z - point.z);
            for (int x = left; x < left + 2 * cell; x++) {
                float *distance = &distances[billow_index(x, y, z)];
                *distance = minf(*distance, (across + square((float)x - point.x)) * scale);
            }
        }
}

void cloud_noise_billows(float *billows, uint32_t seed) {
    float *distances = allocate(BILLOW_COUNT, sizeof(float)), strength = 1;
    random_stream random = random_start(seed, hash_text(0, "billows"));
    memset(billows, 0, BILLOW_COUNT * sizeof(float));
    for (int cell = 16; cell >= 4; cell /= 2, strength *= 0.5f) {
        for (int i = 0; i < BILLOW_COUNT; i++) distances[i] = 1;
        for (int z = 0; z < BILLOW_SIDE; z += cell)
            for (int y = 0; y < BILLOW_SIDE; y += cell)
                for (int x = 0; x < BILLOW_SIDE; x += cell) {
                    float3 corner = f3((float)x, (float)y, (float)z);
                    stamp_point(distances, random_in_box(&random, (box3){corner, add3(corner, splat3((float)cell))}),
                                cell);
                }
        for (int i = 0; i < BILLOW_COUNT; i++) billows[i] -= strength * distances[i];
    }
    free(distances);
    standardise(billows, BILLOW_COUNT, 0.4f);
}
