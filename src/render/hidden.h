// Occlusion culling. The software driver's depth buffer lies in main memory, so it can be read part of the way through
// a view, and the draws that it already hides need never be set up. A GPU would stall, so it is spared this.
#pragma once

#include "gpu/gpu.h"
#include "render/draw_list.h"

/// The farthest depth within each tile of a view, from the bottom left.
typedef struct depth_tiles {
    ARRAY(float) farthest, strip;
    int side, columns;
} depth_tiles;

/// Draws the list's opaque `stages` into the G-buffer, whose pass is current, and drops from the list what they hide.
void submit_unhidden(renderer *engine, draw_list *list, const view *seen, unsigned stages, const gpu_texture *depth);
void depth_tiles_free(depth_tiles *tiles);
