// What the left button does in the picture: it selects, and drags the handles.
#pragma once

#include "editor/state.h"

void show_viewport(editor *self);
/// Ends any drag.
void viewport_let_go(editor *self);
/// The surface at that pixel, where new things are put.
vec3s viewport_spot(const editor *self, vec2s pixel);
