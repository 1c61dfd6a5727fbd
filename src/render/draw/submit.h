// Sends a draw list to the device.
#pragma once

#include "render/draw/surface.h"

wind_inputs wind_inputs_of(const frame *frame);
surface_context surface_context_for(const draw_context *context, const view *view, surface_pass pass);

/// As surfaces/mesh.glsl reads it.
instance_data draw_instance_data(const draw *item, float3 eye);

/// Draws into the current pass.
void submit_range(const surface_context *context, const draw *first, const draw *end);
/// The same for those of a sorted list's draws that belong to `stages`, which must follow one another.
void submit_stages(const surface_context *context, const draw_list *list, unsigned stages);
