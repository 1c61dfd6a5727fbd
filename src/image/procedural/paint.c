#include "image/procedural/paint.h"

#include "base/simd.h"

VECTORISED static void sum_octaves(const strip *s, int columns, int rows, int octaves, float gain,
                                   float *restrict values) {
    noise_batch batch;
    float strength = 1;
    for (int i = 0; i < STRIP; i++) values[i] = 0;
    for (int octave = 0; octave < octaves && maxi(columns, rows) < s->size; octave++) {
        // Each octave is shifted, or all would be zero at the same points.
        uint32_t seed = s->seed + 101 * (uint32_t)octave;
        float shift_u = random_at(0, 0, seed), shift_v = random_at(1, 0, seed);
        for (int i = 0; i < STRIP; i++) {
            batch.x[i] = fraction_of(s->u[i] + shift_u) * (float)columns;
            batch.y[i] = fraction_of(s->v[i] + shift_v) * (float)rows;
        }
        noise2_batch_tiled(&batch, (uint32_t)columns, (uint32_t)rows, seed);
        for (int i = 0; i < STRIP; i++) values[i] += strength * batch.value[i];
        strength *= gain;
        columns = 2 * columns + 1;
        rows = 2 * rows + 1;
    }
}

void strip_noise(strip *s, int columns, int rows, int octaves, float gain, float *values) {
    s->seed++;
    sum_octaves(s, columns, rows, octaves, gain, values);
}

void strip_warp(strip *s, int columns, int rows, int octaves, float along_u, float along_v) {
    float push_u[STRIP] = {0}, push_v[STRIP] = {0};
    if (along_u != 0) strip_noise(s, columns, rows, octaves, 0.5f, push_u);
    if (along_v != 0) strip_noise(s, columns, rows, octaves, 0.5f, push_v);
    for (int i = 0; i < STRIP; i++) {
        s->u[i] += along_u * push_u[i];
        s->v[i] += along_v * push_v[i];
    }
}

/// The points of the nine cells around each texel, as seen from it.
typedef struct neighbours {
    float x[9][STRIP], y[9][STRIP];
    uint32_t bits[9][STRIP];
} neighbours;

ALWAYS_INLINE int wrapped_index(int i, int count) { return i + (count & -(i < 0)) - (count & -(i >= count)); }

ALWAYS_INLINE void find_neighbours(const strip *s, int columns, int rows, neighbours *restrict around) {
    float x[STRIP], y[STRIP];
    for (int i = 0; i < STRIP; i++) {
        x[i] = fraction_of(s->u[i]) * (float)columns;
        y[i] = fraction_of(s->v[i]) * (float)rows;
    }
    for (int k = 0; k < 9; k++) {
        for (int i = 0; i < STRIP; i++) {
            int column = (int)x[i] + k % 3 - 1, row = (int)y[i] + k / 3 - 1;
            uint32_t bits =
                lattice_bits((uint32_t)wrapped_index(column, columns), (uint32_t)wrapped_index(row, rows), s->seed);
            around->x[k][i] = (float)column + 0.1f + (float)(int)(bits & 255) * (0.8f / 255) - x[i];
            around->y[k][i] = (float)row + 0.1f + (float)(int)(bits >> 8 & 255) * (0.8f / 255) - y[i];
            around->bits[k][i] = bits;
        }
    }
}

VECTORISED static void find_cells(const strip *s, int columns, int rows, cells *restrict result) {
    neighbours around;
    find_neighbours(s, columns, rows, &around);
    float x[STRIP], y[STRIP], nearest[STRIP];
    uint32_t bits[STRIP];
    for (int i = 0; i < STRIP; i++) x[i] = y[i] = nearest[i] = result->edge[i] = 9, bits[i] = 0;
    for (int k = 0; k < 9; k++) {
        for (int i = 0; i < STRIP; i++) {
            float distance = square(around.x[k][i]) + square(around.y[k][i]), wins = (float)(distance < nearest[i]);
            bits[i] ^= (bits[i] ^ around.bits[k][i]) & (0u - (distance < nearest[i]));
            x[i] = x[i] * (1 - wins) + around.x[k][i] * wins;
            y[i] = y[i] * (1 - wins) + around.y[k][i] * wins;
            nearest[i] = minf(distance, nearest[i]);
        }
    }
    // A border is the line midway between two points. The tiny terms put the nearest point's own border far away.
    for (int k = 0; k < 9; k++) {
        for (int i = 0; i < STRIP; i++) {
            float farther = square(around.x[k][i]) + square(around.y[k][i]) - nearest[i];
            float apart = sqrtf(square(around.x[k][i] - x[i]) + square(around.y[k][i] - y[i]));
            result->edge[i] = minf(result->edge[i], (farther + 1e-6f) / (2 * apart + 1e-7f));
        }
    }
    for (int i = 0; i < STRIP; i++) {
        result->x[i] = -x[i];
        result->y[i] = -y[i];
        for (int k = 0; k < 3; k++)
            result->random[k][i] = (float)(int)(bits[i] * 0x9e3779b1u >> (24 - 8 * k) & 255) / 255;
    }
}

void strip_cells(strip *s, int columns, int rows, cells *result) {
    s->seed++;
    find_cells(s, columns, rows, result);
}
