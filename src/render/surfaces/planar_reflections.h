// Planar reflections: the views from behind each mirror and each sheet of water.
#pragma once

#include "render/draw/occlusion_culling.h"
#include "render/surfaces/water.h"

typedef ARRAY(reflector) reflector_list;

/// Fills `reflectors` with the frame's mirrors and water, and adds their draws to `list`.
void reflectors_collect(reflector_list *reflectors, draw_list *list, const draw_context *context, ocean_cache *oceans,
                        const view *view);
/// Cuts its area down to where the depth buffer lets it show.
void reflector_cull(reflector *sheet, const view *view, const depth_tiles *tiles);
/// The view that gives its picture. False if it needs none.
bool reflected_view(reflector *sheet, const view *outer, const quality *quality, view *result);
/// The pixels of the picture so far that water may show through itself.
rectangle refracted_area(const frame *frame, const view *view);
