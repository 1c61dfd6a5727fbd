// A terrain's material: its layers, and the splat map and normal map that are baked for it.
#pragma once

#include "scene/load/builder.h"

typedef struct terrain_material {
    value_list layers;
    const char *color_map;
    float wet_below;
    // Built; the assets own the images.
    terrain_layer built[TERRAIN_MAX_LAYERS];
    int built_count;
    image *normals, *weights, *tint;
} terrain_material;

/// For a struct that starts with a terrain_material.
extern const property_table terrain_material_table;

/// `own` is the object's material.
bool terrain_material_build(builder *build, terrain_material *shading, const material *own);
/// `field_key` stands for the heights, and `placed` is where they are in the world.
bool terrain_material_bake(scene *scene, terrain_material *shading, const heightfield *field, uint64_t field_key,
                           const matrix *placed, report *report);
