// The shadows of the sky's clouds, which fall from the first sun. See cloud_shadows.glsl.
#pragma once

#include "render/environment/sky_dome.h"

/// Its `strength` is 0 if they change nothing.
shader_cloud_shadows cloud_shadows_of(const sky_dome *dome, const frame *frame, const view *view);
