// The repeating patterns that clouds are made of.
#pragma once

#include "base/maths.h"

#include <stdint.h>

enum { CLOUD_MAP_SIDE = 256, BILLOW_SIDE = 64, BILLOW_COUNT = BILLOW_SIDE * BILLOW_SIDE * BILLOW_SIDE };

/// Fills CLOUD_MAP_SIDE squared values with fractal noise of mean 0 and standard deviation 1.
/// Its largest features fit `cells` times along a side, and each finer octave is `gain` times as strong.
void cloud_noise_map(float *map, int cells, float gain, uint32_t seed);

/// Fills BILLOW_COUNT values, within about -1..1, with round lumps that carry smaller lumps (Worley 1996).
void cloud_noise_billows(float *billows, uint32_t seed);

/// The place of a point in the billows, which repeat.
static inline int billow_index(int x, int y, int z) {
    const int last = BILLOW_SIDE - 1;
    return ((z & last) * BILLOW_SIDE + (y & last)) * BILLOW_SIDE + (x & last);
}
