// The shade under vehicles. The screen does not show what hangs over the ground there, so ambient occlusion misses it.
#pragma once

#include "render/draw_list.h"

/// Reads the bound G-buffer, and darkens what the current pass has lit so far.
void undersides_draw(renderer *engine, const view *seen);
