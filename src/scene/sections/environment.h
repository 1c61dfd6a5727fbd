// The `environment` section: the source of image-based lighting (IBL), and the background.
#pragma once

#include "scene/sections/sky.h"

typedef struct background_values {
    background_kind kind;
    float3 color;
} background_values;

typedef struct backplate_values {
    frame_backplate plate; ///< The assets own its photo.
    const char *file;
} backplate_values;

typedef struct environment_values {
    bool given;
    const char *image;
    const char *faces[6];
    float3 color;
    sky_values sky;
    bool studio;
    float intensity, rotation;
    bool lighting;
    int bounces;
    background_values background;
    backplate_values backplate;
    float ground_shadow;
    image *panorama, *backdrop; ///< Built; the assets own them.
} environment_values;

extern const property_table environment_table;
/// The keys of which an environment takes one. Ends with null.
extern const char *const environment_sources[];

bool environment_build(reader *in, environment_values *values, json_object *section, assets *cache);
/// Call after the suns are in the frame. A shadow catcher lies under `subject`.
void environment_emit(const environment_values *values, box3 subject, int scene_seed, workers *pool, frame *frame);
