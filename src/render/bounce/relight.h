// Sends light through the precomputed transport, a bounce at a time, and sums what arrives at each irradiance probe.
#pragma once

#include "render/bounce/transport.h"

/// For each side, the light that falls on it, over pi. In w is the fraction of the environment's light that arrives,
/// which shaders take from the IBL, with its finer detail. All the rest is in xyz.
typedef struct ambient_cube {
    float4 sides[CUBE_SIDES];
} ambient_cube;

typedef struct light_sources {
    const light *lights; ///< In the world.
    size_t light_count;
    /// If null, the sky is dark and nothing glows. Otherwise those count too, and all rays are used.
    const frame_environment *environment;
    const image *blurred_sky; ///< Null if the environment is the same from everywhere.
    int bounces;
} light_sources;

/// The light of some sources, on the probes that it reaches.
typedef struct light_layer {
    size_t count;
    uint32_t *probes;
    ambient_cube *cubes;
} light_layer;

/// Each patch's colours, from the materials as they are now. Free the result.
surface_colors *patch_colors(const transport *transport);

/// With an environment it reaches every probe, in order. A lone lamp's bounces fade out at twice its range.
light_layer relight(const transport *transport, const surface_colors *colors, light_sources sources, workers *pool);
void light_layer_free(light_layer *layer);
