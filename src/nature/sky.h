// The cloudless sky as a panorama, in units of the sun's irradiance above the air.
// The zenith's radiance is about 0.015 at noon, 0.001 at sunset and 0.00005 with the sun four degrees down.
#pragma once

#include "image/panorama.h"
#include "nature/atmosphere.h"

typedef struct sky_options {
    float3 toward_sun, toward_moon; ///< Unit vectors.
    float moon_strength;            ///< Its irradiance, as a fraction of the sun's. Zero for none.
    float airglow;                  ///< The brightness of a moonless night's deep blue, such as 0.00001.
    float3 ground_color;            ///< Linear albedo of what lies below the horizon.
} sky_options;

/// Moonlight as the eye sees it at night: multiply it by the strength and the transmittance.
static inline float3 sky_moon_color(void) { return f3(0.62f, 0.8f, 1); }

/// Fills an IMAGE_RGBA32F panorama of even height, such as 256 x 128. The discs of the sun and moon are left out.
void sky_bake(const atmosphere *atmosphere, const sky_options *options, image *panorama, workers *pool);

/// Fills a panorama's lower half: the horizon's colour for a few degrees, and then a fade to `ground`.
void sky_fill_ground(image *panorama, float3 ground);
/// The irradiance of level ground from a panorama's upper half.
float3 sky_irradiance(const image *panorama);
