// Procedural textures as a scene names them.
#pragma once

#include "image/procedural/procedural.h"
#include "scene/load/builder.h"

typedef struct texture_values {
    bool given;
    int kind; ///< A procedural_kind.
    float3 color, second_color;
    int seed, resolution;
} texture_values;

extern const property_table texture_table;

/// A kind in its natural colours.
texture_values texture_of_kind(procedural_kind kind);
/// The width in metres at which one tile of it looks right; 0 for a cut-out.
float texture_natural_size(procedural_kind kind);
/// The scene's assets own the result. Null on failure.
const procedural_maps *build_texture(builder *build, const texture_values *values);
