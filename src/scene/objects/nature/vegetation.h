// The keys that say where on the ground something lies or grows: terrain layers, grass and scatter share them.
#pragma once

#include "nature/ground.h"
#include "scene/objects/object.h"

typedef struct growth_values {
    bool given;
    float min_height, max_height, min_slope, max_slope, height_fade, slope_fade;
    float coverage, patch_size;
    value_list clearings;
    int seed;
} growth_values;

/// For structs that start with a growth_values.
extern const property_table growth_table;

ground_filter growth_filter(const growth_values *values, uint32_t scene_seed);

/// Grass and scatter also limit themselves to an area.
typedef struct spread_values {
    growth_values growth;
    float2 size;
    ground ground; ///< An asset, so it may outlive the object.
    uint64_t key;  ///< Of that ground, the object's fixed values and its seed: of all that grows there.
} spread_values;

extern const property_table spread_table;

/// Fills in `spread->ground`: what `self` is `on`, or else a level sheet, within `size` round its position.
bool spread_settle(scene *world, object *self, spread_values *spread, report *out);
