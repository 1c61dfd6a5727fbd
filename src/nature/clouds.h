// Volumetric clouds: cumulus and cirrus over a clear sky, as seen from the ground.
//
// They are baked into a dome: a square IMAGE_RGBA32F image of the upper hemisphere, in stereographic projection,
// which has twice the detail at the horizon that it has overhead. A unit direction d with d.y >= 0 is at
//
//     uv = 0.5 + 0.5 * d.xz / (1 + d.y)
//
// The corners continue the horizon. rgb is the whole sky, and alpha is how much of the sun or a star shows through.
#pragma once

#include "image/panorama.h"
#include "nature/cloud_options.h"

typedef struct clouds clouds;

/// Shapes and lights the clouds. It copies `clear_sky`, which is from sky_bake. Fails only for lack of memory.
clouds *clouds_create(const cloud_options *options, const image *clear_sky, workers *pool, report *report);
/// Accepts null.
void clouds_destroy(clouds *clouds);

/// Fills `dome`, whose side may be any size; 1024 suits a 720p view.
void clouds_bake(const clouds *clouds, image *dome, workers *pool);

enum { CLOUD_TILE = 32 };

/// A square of CLOUD_TILE texels a side.
typedef struct cloud_tile {
    int left, top;
} cloud_tile;

/// Bakes only these parts of a dome `side` texels wide, into `texels` one after the other.
void clouds_bake_tiles(const clouds *clouds, int side, const cloud_tile *tiles, size_t count, float4 *texels,
                       workers *pool);

/// Averages a dome into a small IMAGE_RGBA32F panorama of even height, for lighting and fog, with `clear_sky`'s ground
/// dimmed by the clouds. Returns the fraction of the sky that is open, as level ground sees it.
float clouds_to_panorama(const image *dome, const image *clear_sky, image *panorama);

static inline float2 clouds_uv(float3 direction) {
    float scale = 0.5f / (1 + maxf(direction.y, 0));
    return f2(0.5f + direction.x * scale, 0.5f + direction.z * scale);
}
