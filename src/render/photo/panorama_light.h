// The environment as a light, importance sampled.
//
// Only what is brighter than the panorama's mean is sampled. Rays that follow the BSDF find the rest well enough
// (Karlík's MIS compensation), so an even sky costs no shadow rays.
#pragma once

#include "image/image.h"

typedef struct panorama_light {
    const image *panorama; ///< Null for the same radiance from everywhere.
    float3 tint;
    float2 rotation;            ///< Cosine and sine.
    float *row_cdf, *texel_cdf; ///< Each row of the second ends at 1. Null if nothing is sampled.
} panorama_light;

typedef struct panorama_ray {
    float3 direction, radiance;
    float pdf;
} panorama_ray;

/// Fills in the CDFs.
bool panorama_light_prepare(panorama_light *light, report *report);
void panorama_light_free(panorama_light *light);

panorama_ray panorama_light_sample(const panorama_light *light, float2 random);
/// From the nearest texel, so that radiance and pdf change together.
panorama_ray panorama_light_toward(const panorama_light *light, float3 direction);
/// Bilinear, for what a mirror shows.
float3 panorama_light_filtered(const panorama_light *light, float3 direction);
