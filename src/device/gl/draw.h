// OpenGL's passes and draw calls, as device/backend.h asks for them.
#pragma once

#include "device/gl/state.h"

void gl_begin_pass(device *device, const render_pass *pass);
void gl_draw(device *device, const pipeline *pipeline, const geometry *geometry);
/// Ends the last pass's debug group and, unless `label` is null, starts the next.
void gl_label_pass(gl_device *gl, const char *label);
