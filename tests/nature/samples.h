// Ordinary options, for tests to vary.
#pragma once

#include "nature/grass.h"
#include "nature/heightfield_noise.h"

static inline grass_options grass_options_default(void) {
    return (grass_options){.density = 150,
                           .height = 0.35f,
                           .width = 0.022f,
                           .colors = {f3(0.11f, 0.23f, 0.035f), f3(0.29f, 0.31f, 0.07f)},
                           .patch_size = 7,
                           .tile_size = 4,
                           .filter = ground_filter_default()};
}

static inline terrain_noise terrain_noise_default(void) {
    return (terrain_noise){.samples = 513, .octaves = 7, .ridges = 0.3f, .warp = 0.4f, .erosion = 0.5f, .terraces = 4};
}
