// The keys that give a scene's material its texture maps.
#pragma once

#include "scene/sections/textures.h"

typedef struct map_values {
    const char *base_color_map, *opacity_map, *normal_map, *metallic_map, *roughness_map, *occlusion_map, *emissive_map,
        *arm_map;
    float2 uv_scale, uv_offset;
    map_wrap wrap;
    bool pixelated;
    texture_values texture;
    float triplanar;
    int grain;
} map_values;

extern const property_table map_table;

/// Fails if the maps that a scene file names are too large together. Reads only their headers.
bool check_map_total(builder *build, json_object *document);

/// One image, shared with the materials that name it. The assets own it. Null if it cannot be read.
image *build_image(builder *build, const char *path, report *outcome);

/// Decodes the maps' images, in parallel. One that cannot be read is a warning, and gets a fallback.
bool build_maps(builder *build, const map_values *values, material *surface);
