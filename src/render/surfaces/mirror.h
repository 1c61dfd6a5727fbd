// Mirrors: the surface that mirror.glsl draws.
#pragma once

#include "render/draw/draw_list.h"
#include "render/surfaces/reflector.h"

/// Returns whether it is in view.
bool mirror_add_draw(draw_list *list, const reflector *sheet, const view *view);
