// An FFT ocean's maps on the device, and the quadtree of grids that carries them to the horizon.
#pragma once

#include "render/draw/surface.h"

#define OCEAN_HORIZON 65536.0f ///< The sea reaches about this far each way.

/// No water moves farther than this from its place.
static inline float ocean_swell(const ocean_options *options) {
    return options->wave_height * (1.5f + options->choppiness);
}

typedef struct ocean_maps {
    texture displacement, surface;
    uint64_t key;
} ocean_maps;

typedef struct ocean_cache {
    mesh *patches[3];       ///< The grids that the nodes of a quadtree draw.
    ARRAY(ocean_maps) maps; ///< One for each of the frame's waters.
} ocean_cache;

/// `water` is one of the frame's. The result holds for as long as that frame is drawn.
const ocean_maps *ocean_upload(ocean_cache *cache, device *device, const frame *frame, const frame_water *water);
ocean_inputs ocean_inputs_of(const surface_context *context, const ocean_options *options, const ocean_maps *maps);
/// Adds a copy of `node` for each grid that the view needs.
void ocean_add_draws(draw_list *list, ocean_cache *cache, const frame_water *water, draw node, const view *view);
void ocean_cache_free(ocean_cache *cache);
