// Point and spot lights, as shaders/lib/lamps.glsl reads them.
#pragma once

#include "gpu/gpu.h"
#include "render/draw_list.h"
#include "render/light_grid.h"

typedef struct lamp_lists {
    light_grid grid;
    gpu_table records, cells;
} lamp_lists;

/// Appends the defines that the frame's lamps need.
void lamps_define(const renderer *engine, text_builder *defines);
/// Lists the lamps for one view and binds the result.
void lamps_bind(renderer *engine, const view *seen);
void lamps_free(lamp_lists *lists);

/// A sphere round everything that a lamp lights.
light_reach lamp_reach(const light *lamp);
