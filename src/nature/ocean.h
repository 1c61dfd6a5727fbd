// An FFT ocean that tiles, after Tessendorf's "Simulating Ocean Water" (2001). A pure function of time.
#pragma once

#include "base/workers.h"
#include "image/image.h"
#include "nature/ocean_options.h"

typedef struct ocean ocean;

/// The sea is flat until its first update.
ocean *ocean_create(const ocean_options *options, report *report);
/// Accepts null.
void ocean_destroy(ocean *ocean);

/// Fills both images for any time, in any order. The motion repeats every 4096 seconds.
void ocean_update(ocean *ocean, double seconds, workers *pool);

// Both images are IMAGE_RGBA32F and belong to the sea. Water that rests at (x, z) is at uv = (x, z) / patch.

/// How far that water has moved: (x, y, z, 0).
image *ocean_displacement(const ocean *ocean);
/// (dy/dx, dy/dz, foam 0..1, height) of the moved surface, whose normal is along (-dy/dx, 1, -dy/dz).
image *ocean_surface(const ocean *ocean);

typedef struct ocean_point {
    float height;
    float3 normal;
} ocean_point;

/// The surface straight above or below a world (x, z), as of the last update.
ocean_point ocean_sample(const ocean *ocean, float2 position);
