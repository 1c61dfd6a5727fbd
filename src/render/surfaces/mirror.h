// Mirrors: the surface that mirror.glsl draws.
#pragma once

#include "render/draw/surface.h"
#include "render/surfaces/reflector.h"

extern const surface_kind mirror_surface;

/// Returns whether it is in view.
bool mirror_add_draw(draw_list *list, const reflector *sheet, const view *view);
