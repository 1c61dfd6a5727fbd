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
/// Reads what the view's G-buffer hides, and drops that from the list. Null on a GPU. Valid until the next view is
/// drawn.
const depth_tiles *look_at_depth(renderer *engine, draw_list *list, const view *seen, const gpu_texture *depth);
/// The part of the picture, in uv, in which a plane in world space may show. It is empty if there is none.
box3 unhidden_area(const depth_tiles *tiles, const view *seen, float4 plane);
void depth_tiles_free(depth_tiles *tiles);
