// The settings of volumetric clouds, shared by their density field and their bake.
#pragma once

#include "base/maths.h"

#include <stdint.h>

/// Kilometres. Light at this altitude keeps the clouds glowing for a while after sunset on the ground.
#define CLOUD_ALTITUDE 2.5f

typedef struct cloud_options {
    float cover; ///< From 0, a clear sky, to 1, overcast.
    uint32_t seed;
    float2 offset;       ///< How far the wind has carried them along x and z, in metres.
    float3 toward_light; ///< A unit vector to the sun or, at night, the moon.
    float3 light;        ///< Its irradiance at CLOUD_ALTITUDE, in the clear sky's units.
} cloud_options;

/// The fraction of the sun's light that reaches the ground, on average. Scattered clouds take none of it.
static inline float sunlight_under(float cover) { return 1 - 0.8f * smoothstep(0.65f, 1, cover); }
