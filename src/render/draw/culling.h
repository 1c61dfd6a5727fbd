// Frustum culling: from the frame's meshes, terrain and grass to the draws of one view.
#pragma once

#include "frame/frame.h"
#include "render/draw/draw_list.h"

/// Empties `list`, and fills it with all of them that the view sees.
void cull_frame(draw_list *list, const frame *frame, const view *view);
/// Adds the item's draw, if the view sees it.
void cull_item(draw_list *list, const frame_item *item, const view *view);
