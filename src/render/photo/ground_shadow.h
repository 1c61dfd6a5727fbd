// The shadow catcher, traced: the fraction of the suns' and the environment's light that the unseen floor loses.
#pragma once

#include "render/photo/wavefront.h"

/// For camera rays that have met nothing. It reorders them.
void ground_shadow_add(wavefront *wave, path *paths, int count);
