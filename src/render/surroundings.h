// The environment: its light, as shaders/lib/surroundings.glsl reads it, and the background.
#pragma once

#include "gpu/gpu.h"
#include "render/draw_list.h"

typedef struct surroundings {
    gpu_texture brdf_table, atlas;
    image *filtered; ///< The panorama that the atlas was made from.
} surroundings;

/// Filters the frame's panorama if it is new, binds the light, and appends its defines.
bool surroundings_update(renderer *engine, text_builder *defines, report *out);
/// Fills the pixels of the current pass that nothing covers.
void background_draw(renderer *engine, const view *seen);
void surroundings_free(surroundings *around);
