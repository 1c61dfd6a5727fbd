// The environment: its light, as shaders/lib/surroundings.glsl reads it, the fog that it colours, and the background.
#pragma once

#include "gpu/gpu.h"
#include "render/draw_list.h"
#include "render/sky_dome.h"

typedef struct surroundings {
    gpu_texture brdf_table;
    gpu_texture atlases;             ///< Layer 0 is the environment's, and the rest are the probes'.
    image *filtered;                 ///< The panorama that layer 0 was made from.
    float3 mean_irradiance, ambient; ///< Over pi: of that panorama, and with the frame's tint.
    image *white;
    sky_dome sky;
} surroundings;

/// Bakes and filters whatever is new in the frame's environment. Call it first in a frame.
bool surroundings_update(renderer *engine, report *out);
/// Binds the light and the fog, and appends their defines.
void surroundings_bind(renderer *engine, text_builder *defines);
/// Filters `panorama` into one layer of the atlases.
bool surroundings_filter(renderer *engine, const image *panorama, int layer, report *out);
/// Fills the pixels of the current pass that nothing covers.
void background_draw(renderer *engine, const view *seen);
void surroundings_free(surroundings *around);
