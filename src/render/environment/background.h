// What is seen where there is nothing: a colour, a panorama or the sky.
#pragma once

#include "render/draw/surface.h"
#include "render/environment/sky_dome.h"

/// Fills the pixels of the current pass that nothing covers.
void background_draw(const surface_context *context, sky_dome *dome);
