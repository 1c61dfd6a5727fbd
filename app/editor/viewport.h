// What the editor draws over the picture, and what the pointer does there.
#pragma once

#include "editor/state.h"

/// The selection's outline, the handles and markers for what has no surface, and what the pointer does to them.
void show_viewport(editor *self, const widget_input *input);
/// The surface in the middle of the picture, where new things are put.
vec3s viewport_spot(const editor *self);
