// The quality `photo`: a path tracer for the frame's triangles. docs/techniques.md walks through it.
#pragma once

#include "render/request.h"
#include "render/view_pass.h"

/// Makes `target` their radiance, with premultiplied alpha. The device is the CPU one, and the IBL is up to date.
bool photo_trace(const view_context *context, const view *view, render_progress progress, texture *target,
                 report *report);
