// Beams: a lamp's light scattered by haze, marched at half resolution through its cone and its shadow map.
#pragma once

#include "gpu/gpu.h"
#include "render/draw_list.h"

bool beams_apply(const frame *contents);
/// Reads the bound G-buffer, and adds the beams to what `lit` draws into.
void beams_draw(renderer *engine, const view *seen, const gpu_pass *lit);
