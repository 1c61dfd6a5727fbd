// Makes the shadows of trees sway.
//
// Shadow maps hold trees at rest, so that they can be kept. A coarse map across the first sun's light tells where
// crowns lie, and a point behind one looks its shadow up as far aside as the wind has moved the leaves.
#pragma once

#include "render/draw/context.h"
#include "render/shadows/cascades.h"

typedef struct crown_sway {
    texture crowns;      ///< As `Crown` in crown_sway.glsl.
    float largest_shift; ///< In metres, for this wind.
    cascade area;        ///< What it covers. Its size is 0 if no shadow would be seen to sway.
} crown_sway;

void crown_sway_update(const draw_context *context, crown_sway *sway, const cascade_plan *plan);
shader_crown_sway crown_sway_of(const crown_sway *sway, const cascade_plan *plan, const frame *frame, float3 eye);
