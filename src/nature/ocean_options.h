// The settings of an FFT ocean, shared by its spectrum and its surface.
#pragma once

#include "base/maths.h"

#include <stdint.h>

typedef struct ocean_options {
    float wave_height; ///< Significant height in metres, 0..100: four standard deviations of the surface.
    float2 wind;       ///< Along x and z, in m/s. Waves run with it, and a stronger one makes them longer.
    float patch;       ///< The side of the square that repeats, in metres, 0.1..100000.
    int resolution;    ///< Texels along that side: a power of two, 16..1024. A higher one adds to the same waves.
    float choppiness;  ///< 0..10, usually about 1: how far water moves toward the crests, sharpening them.
    uint64_t seed;
} ocean_options;
