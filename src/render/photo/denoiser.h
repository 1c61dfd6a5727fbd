// The denoiser: an edge-avoiding à-trous wavelet filter (Dammertz), which blurs each of the film's layers as far as its
// variance calls for (Schied's SVGF), and stops where the normal, the depth or the albedo changes.
#pragma once

#include "device/device.h"
#include "render/photo/film.h"

/// Adds the noisy layers to PLANE_SEEN, and overwrites them. LAYER_GROUND is needed only with a `darkness`.
void denoiser_draw(device *device, texture planes[PLANE_COUNT], bool blurs, float darkness);
