// A procedural sky's clouds, as textures. Light and small views get a coarse dome. The fine one is baked a tile at a
// time as views look at it, and a tile is the same whenever it is baked.
#pragma once

#include "frame/frame.h"
#include "gpu/gpu.h"
#include "render/view.h"

typedef struct sky_dome {
    uint64_t key;
    image *panorama; ///< For lighting and fog.
    gpu_texture coarse, fine;
    clouds *source; ///< Null if the coarse dome serves every view.
    bool *baked;    ///< For each tile of the fine one.
} sky_dome;

/// Starts again if the sky has changed. `size` is the finest dome's side.
bool sky_dome_update(sky_dome *dome, const frame_sky *sky, int size, gpu *device, workers *pool, report *out);
/// The texture for a view, with all that it sees baked. `turn` is as the shaders' `turned_back` takes it.
const gpu_texture *sky_dome_for(sky_dome *dome, const view *seen, float2 turn, workers *pool);
void sky_dome_free(sky_dome *dome);
