// Stratified random numbers: sets of points from Sobol's first two dimensions, each shuffled and Owen-scrambled by
// hashes (Burley, "Practical Hash-based Owen Scrambling"). The first 8, 16, 32... points of a set are spread evenly.
#pragma once

#include "base/hash.h"
#include "base/maths.h"

enum { SOBOL_SETS = 64, SOBOL_POINTS = 256 };

typedef struct sobol_table {
    uint16_t points[SOBOL_SETS][SOBOL_POINTS][2];
} sobol_table;

void sobol_table_fill(sobol_table *table);

/// In [0, 1). Each `sequence` picks a set and flips some bits of its points, which keeps them stratified.
static inline float2 sobol_pair(const sobol_table *table, uint32_t sample, uint64_t sequence) {
    const uint64_t bits = hash_mix(sample / SOBOL_POINTS, sequence);
    const uint16_t *point = table->points[bits % SOBOL_SETS][sample % SOBOL_POINTS];
    const int x = point[0] << 8 ^ (int)(bits >> 40), y = point[1] << 8 ^ (int)(bits >> 16 & 0xffffff);
    return f2((float)x * 0x1p-24f, (float)y * 0x1p-24f);
}
