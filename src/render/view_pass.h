// Draws the lit scene from one view.
//
// Plain opaque surfaces go through a G-buffer and are lit once for each pixel. The software driver shades whole
// blocks of pixels for even the thinnest triangle, so this keeps the costly half of the work free of that waste.
#pragma once

#include "gpu/gpu.h"
#include "render/draw_list.h"

typedef struct view_targets {
    gpu_texture gbuffer; ///< As shaders/lib/gbuffer.glsl lays it out.
    gpu_texture depth;
    gpu_texture radiance; ///< The result, with premultiplied alpha.
    draw_list list;
} view_targets;

void draw_view(renderer *engine, const view *seen, view_targets *targets);
void view_targets_free(view_targets *targets);
