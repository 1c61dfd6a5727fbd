// The film: what a pixel's paths have found, in layers that the denoiser treats apart.
#pragma once

#include "base/maths.h"

typedef enum film_layer {
    LAYER_DIRECT,    ///< Sampled light on the first surface that blurs it. It has the sharp shadows.
    LAYER_BOUNCED,   ///< All that came by a diffuse lobe there.
    LAYER_REFLECTED, ///< All that came by another lobe.
    LAYER_GROUND,    ///< In x, the light that the shadow catcher loses.
    LAYER_SEEN,      ///< Emission and fog straight ahead. It is not denoised.
    LAYER_COUNT,
} film_layer;

enum { NOISY_LAYERS = LAYER_SEEN };

/// Over one group of a pixel's samples.
typedef struct pixel_sums {
    float3 light[LAYER_COUNT];
    float3 albedo, gloss; ///< What the first two layers are proportional to, and the third.
    float3 shown_albedo;  ///< The part of `albedo` that a mirror or glass shows, which has noise of its own.
    float ground_light;   ///< What the shadow catcher would have had.
    float3 normal;
    float normal_weight;
    float depth, coverage;
} pixel_sums;

/// Of some values, one from each group: their sum, and that of their squares.
typedef struct spread {
    float3 sum;
    float squares;
} spread;

/// Over all its groups. Each is stratified by itself, so their spread tells the noise that is really left.
typedef struct film_pixel {
    pixel_sums sums;
    spread light[NOISY_LAYERS], shown_albedo;
    int groups;
} film_pixel;

/// The textures that the denoiser starts from. Its noisy layers come first.
typedef enum film_plane {
    PLANE_SEEN = NOISY_LAYERS, ///< With the coverage. A noisy layer has its light over its albedo, and the variance.
    PLANE_ALBEDO,              ///< With its variance.
    PLANE_GLOSS,
    PLANE_FLOOR, ///< Where the shadow catcher shows, and in w how much of the pixel it fills.
    PLANE_SHAPE, ///< The mean normal, which is short where normals differ, and the distance.
    PLANE_COUNT,
} film_plane;

enum { GROUP_SAMPLES = 8 };

void film_add_group(film_pixel *pixel, const pixel_sums *group);
/// The variance of the layers that the denoiser can blur only a little, and the square of all the light. `white` is the
/// radiance that shows as white. This and the next need two groups or more.
float2 film_noise(const film_pixel *pixel, float white);
void film_resolve(const film_pixel *pixel, float4 planes[PLANE_COUNT]);
