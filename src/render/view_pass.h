// Draws the lit scene from one view: the camera's, a mirror's or a probe's.
//
// Plain opaque surfaces go through a G-buffer and are lit once for each pixel. The software driver shades whole
// blocks of pixels for even the thinnest triangle, so this keeps the costly half of the work free of that waste.
#pragma once

#include "render/crowd_light.h"
#include "render/reflections.h"

struct view_targets {
    gpu_texture gbuffer; ///< As shaders/lib/gbuffer.glsl lays it out.
    gpu_texture depth;
    gpu_texture radiance;     ///< The result, with premultiplied alpha.
    gpu_texture behind_glass; ///< A mip-mapped copy from before the glass is drawn.
    gpu_texture behind_water; ///< A copy of it from before the water is drawn.
    crowd_light_targets crowd_light;
    draw_list list;
    ARRAY(reflector) reflectors;
    ARRAY(view_targets *) nested; ///< For what they reflect.
};

void draw_view(renderer *engine, const view *seen, view_targets *targets);
void view_targets_free(view_targets *targets);
