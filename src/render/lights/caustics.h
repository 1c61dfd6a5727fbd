// The waters under which deferred lighting draws caustics. See caustics.glsl.
#pragma once

#include "render/draw/surface.h"

caustics_inputs caustics_inputs_of(const surface_context *context);
