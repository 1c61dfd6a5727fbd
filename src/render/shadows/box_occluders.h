// The shade under boxes that hang just over the ground. The screen does not show what is above it, so SSAO misses it.
#pragma once

#include "frame/frame.h"
#include "render/draw/surface.h"

/// Darkens what the current pass has lit so far.
void box_occluders_draw(device *device, const frame *frame, const view *view, const environment_inputs *environment,
                        const gbuffer_inputs *gbuffer);
