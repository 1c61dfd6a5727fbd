// Hands a shader's inputs to OpenGL: a uniform buffer for each group, and a sampler object for each sampler.
#pragma once

#include "device/gl/state.h"

void gl_use_shader(device *device, const shader_call *call);
void gl_bindings_free(gl_device *gl);
