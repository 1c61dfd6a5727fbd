// The `environment.sky` section: an atmosphere that follows the scene's first sun, and colours that sun's light.
#pragma once

#include "scene/objects/object.h"

typedef struct sky_values {
    bool given;
    float clouds, haze, brightness, adapt, moon, stars;
    float3 moon_direction, ground_color;
    int seed;
    bool changes;            ///< It has tracks.
    struct sky_state *state; ///< The assets own it.
} sky_values;

extern const property_table sky_table;

void sky_build(builder *build, sky_values *values, json_object *section);
/// Call after the suns are in the frame. Fills in its environment's sky and tint.
void sky_emit(const sky_values *values, scene *world);
