// Bounced light (global illumination), baked into irradiance probes. Three caches lie behind it, each keyed on all
// that it depends on:
//
//   the transport       on static shapes        a bake, of a second or so
//   the steady light    on lights and colours   a relight, of some tens of milliseconds
//   each changing light on its place alone      a relight within its range; flickering only scales the result
#pragma once

#include "render/bounce/relight.h"
#include "render/draw/context.h"

/// Further ones light only what they see.
enum { MAX_CHANGING_LIGHTS = 16 };

typedef struct changing_light {
    uint64_t key;
    light_layer layer; ///< As if it were white, and of intensity 1.
} changing_light;

typedef struct irradiance_volume {
    bool is_on;
    int probe_budget; ///< The quality's, at the last bake.
    uint64_t shapes_key, colors_key, steady_key, changing_key;
    transport transport;
    surface_colors *colors;
    light_layer steady;
    changing_light changing[MAX_CHANGING_LIGHTS];
    uint64_t awaited_key; ///< The shapes whose bake is being put off,
    double awaited_since; ///< and when they were first seen, in milliseconds.
    float4 *texels;       ///< As irradiance_volume.glsl reads them.
    texture cells, steady_probes;
    texture probes; ///< With the changing lights, if there are any.
} irradiance_volume;

/// `blurred_sky` is as in light_sources. With `may_lag`, the last bake serves until the shapes have stopped changing,
/// and at any quality, so that a window stays quick.
bool irradiance_volume_update(const draw_context *context, irradiance_volume *volume, const image *blurred_sky,
                              bool may_lag, report *report);
/// Null if light does not bounce.
const texture *irradiance_volume_probes(const irradiance_volume *volume, bool steady_only);
void irradiance_volume_free(irradiance_volume *volume);
