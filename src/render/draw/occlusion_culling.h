// Occlusion culling. Where the depth buffer lies in main memory it can be read part of the way through a view, and the
// draws that it already hides need never be set up. A graphics card would stall, so it is spared this.
#pragma once

#include "render/draw/surface.h"

/// The farthest depth within each tile of a view, from the bottom left.
typedef struct depth_tiles {
    ARRAY(float) farthest;
    int side, columns;
} depth_tiles;

/// Draws the list's opaque `stages` into the current pass, whose depth buffer is `depth`, and drops from the list what
/// they hide.
void submit_unoccluded(const surface_context *context, draw_list *list, unsigned stages, const texture *depth,
                       depth_tiles *tiles);
/// Fills `tiles` from the finished G-buffer's depth, and drops what that hides from the list. False on a graphics card.
bool occlusion_cull(const surface_context *context, draw_list *list, const texture *depth, depth_tiles *tiles);
/// The part of the picture, in uv, in which a plane in world space may show. It is empty if there is none.
box3 unoccluded_area(const depth_tiles *tiles, const view *view, float4 plane);
void depth_tiles_free(depth_tiles *tiles);
