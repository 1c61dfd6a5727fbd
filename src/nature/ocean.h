// A repeating patch of deep sea, after Tessendorf's "Simulating Ocean Water" (2001). A pure function of time.
#pragma once

#include "base/workers.h"
#include "image/image.h"

typedef struct ocean_options {
    float wave_height; ///< Significant height in metres, 0..100: four standard deviations of the surface.
    float2 wind;       ///< Along x and z, in m/s. Waves run with it, and a stronger one makes them longer.
    float patch;       ///< The side of the square that repeats, in metres, 0.1..100000.
    int resolution;    ///< Texels along that side: a power of two, 16..1024. A higher one adds to the same waves.
    float choppiness;  ///< 0..10, usually about 1: how far water moves toward the crests, sharpening them.
    uint64_t seed;
} ocean_options;

typedef struct ocean ocean;

/// The sea is flat until its first update.
ocean *ocean_create(const ocean_options *options, report *out);
/// Accepts null.
void ocean_destroy(ocean *sea);

/// Fills both pictures for any time, in any order. The motion repeats every 4096 seconds.
void ocean_update(ocean *sea, double seconds, workers *pool);

// Both pictures are IMAGE_RGBA32F and belong to the sea. Water that rests at (x, z) is at uv = (x, z) / patch.

/// How far that water has moved: (x, y, z, 0).
image *ocean_displacement(const ocean *sea);
/// (dy/dx, dy/dz, foam 0..1, height) of the moved surface, whose normal is along (-dy/dx, 1, -dy/dz).
image *ocean_surface(const ocean *sea);

typedef struct ocean_point {
    float height;
    float3 normal;
} ocean_point;

/// The surface straight above or below a world (x, z), as of the last update.
ocean_point ocean_sample(const ocean *sea, float2 position);
