// Planar reflections: the scene drawn again from behind each mirror and each sheet of water.
#pragma once

#include "gpu/gpu.h"
#include "render/draw_list.h"

typedef struct view_targets view_targets;

/// A mirror or a sheet of water in one view. It is the `surface` of their draws.
typedef struct reflector {
    const frame_mirror *mirror;
    const frame_water *water;
    box3 area;                  ///< The part of the view, in uv, that its reflection must cover.
    const gpu_texture *picture; ///< Null if it reflects only the environment.
    float4 window;              ///< Scale and offset from the view's uv to the picture's.
} reflector;

/// Adds the draws of the frame's mirrors and water to `targets->list`.
void reflectors_collect(renderer *engine, const view *seen, view_targets *targets);
/// Draws what they reflect, which leaves another view bound. With `has_depth`, only where the G-buffer lets them show.
void reflections_draw(renderer *engine, const view *seen, view_targets *targets, bool has_depth);
/// Defines REFLECTED and binds the picture, if there is one.
void reflector_bind(renderer *engine, const reflector *sheet, text_builder *defines);
