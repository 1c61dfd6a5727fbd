// The `environment.sky` section: an atmosphere that follows the scene's first sun, and colours that sun's light.
#pragma once

#include "frame/frame.h"
#include "scene/load/assets.h"
#include "scene/property/reader.h"

typedef struct sky_values {
    bool given;
    float clouds, cloud_shadows, haze, brightness, adapt, moon, stars;
    float3 moon_direction, ground_color;
    int seed;
    bool changes;            ///< The section has tracks.
    struct sky_state *state; ///< The assets own it.
} sky_values;

extern const property_table sky_table;

void sky_build(sky_values *values, json_object *section, assets *cache, report *report);
/// Call after the suns are in the frame. Fills in its environment's sky and tint.
void sky_emit(const sky_values *values, int scene_seed, workers *pool, frame *frame);
