// How a terrain is painted: its layers, and the pictures that are baked from them.
#pragma once

#include "scene/load/builder.h"

typedef struct terrain_look {
    value_list layers;
    const char *color_map;
    float wet_below;
    // Built; the assets own the pictures.
    terrain_layer built[TERRAIN_MAX_LAYERS];
    int built_count;
    image *normals, *weights, *tint;
} terrain_look;

/// For a struct that starts with a terrain_look.
extern const property_table terrain_look_table;

/// `own` is the object's material.
bool terrain_look_build(builder *build, terrain_look *look, const material *own);
/// `field_key` stands for the heights, and `placed` is where they are in the world.
bool terrain_look_bake(scene *world, terrain_look *look, const heightfield *field, uint64_t field_key,
                       const matrix *placed, report *out);
