// Invents hills, mountains and islands.
#pragma once

#include "base/workers.h"
#include "nature/heightfield.h"

typedef struct terrain_noise {
    uint32_t seed;
    int samples;        ///< Along the longer side; the other gets as many as keep the cells square.
    float feature_size; ///< From one large hill to the next, in metres. Zero means a third of the longer side.
    int octaves;        ///< 1 to 12.
    // The fractions below run from 0 to 1.
    float ridges;  ///< From round hills to sharp crests.
    float warp;    ///< Bends the features sideways.
    float erosion; ///< Smooths the slopes and valleys, and leaves the detail on the tops.
    float cliffs;  ///< Turns slopes into `terraces` shelves with steep faces between.
    int terraces;
    float island; ///< The fraction of the way from the border to the middle over which the land rises. Zero: no island.
} terrain_noise;

/// The lowest point is at 0 and the highest at `height`. An island's whole border is at 0.
heightfield *heightfield_from_noise(const terrain_noise *noise, float2 size, float height, workers *pool,
                                    report *report);
