// Oceans and flowing water: the surface that water.glsl draws.
#pragma once

#include "render/surfaces/ocean.h"
#include "render/surfaces/reflector.h"

/// Returns whether any of it is in view.
bool water_add_draws(draw_list *list, reflector *sheet, const draw_context *context, ocean_cache *oceans,
                     const view *view);
