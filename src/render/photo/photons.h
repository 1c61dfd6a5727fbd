// Photon tracing. A path from the camera can never find a sun or a lamp through curved glass, so their light is
// followed the other way: from points on the glass, through it, and into the photon map.
#pragma once

#include "render/photo/wavefront.h"

/// Fills the photon map of the wavefront's context, which is `photons`. `effort` is 1 at the default number of samples.
void photons_trace(wavefront *wave, photon_map *photons, float effort);
