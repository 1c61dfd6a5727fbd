// Deferred lighting: shades the G-buffer into the current pass.
#pragma once

#include "render/draw/surface.h"

/// `gbuffer` may be multisampled, as the pass then is.
void deferred_draw(const surface_context *surfaces, const texture *gbuffer);
