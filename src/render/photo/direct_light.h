// Next event estimation: at each vertex, one sample of each sun, of the light tree, of the photon map and of
// the panorama.
#pragma once

#include "render/photo/wavefront.h"

/// For all of the wavefront's paths, whose hits and records are ready.
void direct_light_add(wavefront *wave);
