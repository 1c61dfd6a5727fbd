// Sends a draw list to the driver.
#pragma once

#include "render/draw_list.h"

/// Sets the uniforms of shaders/lib/view.glsl.
void bind_view(renderer *engine, const view *seen);

/// Draws into the current pass, under the bound view.
void submit_range(renderer *engine, const draw *first, const draw *end, const view *seen, surface_pass pass);
/// The same for those of a sorted list's draws that belong to `stages`, which must follow one another.
void submit_draws(renderer *engine, const draw_list *list, const view *seen, unsigned stages, surface_pass pass);
