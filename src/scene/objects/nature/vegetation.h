// The keys that say where on the ground something lies or grows: terrain layers, grass and scatter share them.
#pragma once

#include "nature/ground.h"
#include "scene/objects/object.h"

typedef struct ground_rules {
    bool given;
    float min_height, max_height, min_slope, max_slope, height_fade, slope_fade;
    float coverage, patch_size;
    value_list clearings;
    int seed;
} ground_rules;

/// For structs that start with a ground_rules.
extern const property_table ground_rules_table;

ground_filter ground_rules_filter(const ground_rules *values, uint32_t scene_seed);

/// Grass and scatter also limit themselves to an area.
typedef struct vegetation_values {
    ground_rules rules;
    float2 size;
    ground ground; ///< An asset, so it may outlive the object.
    uint64_t key;  ///< A hash of that ground, the object's fixed values and its seed.
} vegetation_values;

extern const property_table vegetation_table;

/// Fills in `vegetation->ground`: what `self` is `on`, or else a level sheet, within `size` round its position.
bool vegetation_resolve(scene *scene, object *self, vegetation_values *vegetation, report *report);
