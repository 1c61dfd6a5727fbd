// A surface that things grow on, and rules for where on it they grow. Points on the map are (x, z).
#pragma once

#include "base/maths.h"

#include <stdint.h>

typedef struct ground_point {
    float3 position, normal;
} ground_point;

typedef struct ground {
    box3 bounds;
    /// False where there is no ground.
    bool (*sample)(const void *context, float2 at, ground_point *point);
    /// Optional: the minimum and maximum height over a rectangle, or any wider range.
    float2 (*height_range)(const void *context, float2 min, float2 max);
    const void *context;
} ground;

typedef struct ground_disc {
    float2 center;
    float radius;
} ground_disc;

typedef struct ground_filter {
    float2 height, slope;          ///< Minimum and maximum, in metres and in degrees from level.
    float height_fade, slope_fade; ///< A limit is a ragged band that reaches this far to each side. Zero is sharp.
    float patch_size;              ///< The width of the patches of the noise mask, in metres.
    float coverage;                ///< The fraction of the ground that the patches cover. At 1 there is no mask.
    uint32_t seed;
    const ground_disc *clearings; ///< Nothing grows in these, and less for a quarter of their radius around them.
    size_t clearing_count;
} ground_filter;

/// Lets everything through.
ground_filter ground_filter_default(void);
/// From 0 where the filter forbids to 1 where it fully allows.
float ground_density(const ground_filter *filter, ground_point point);
