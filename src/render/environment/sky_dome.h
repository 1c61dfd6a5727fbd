// A procedural sky's clouds, as textures. Light and small views get a coarse dome. The fine one is baked a tile at a
// time as views look at it, and a tile is the same whenever it is baked.
#pragma once

#include "base/workers.h"
#include "device/device.h"
#include "frame/frame.h"
#include "render/draw/view.h"

typedef struct sky_dome {
    uint64_t key;
    image *panorama;      ///< For lighting and fog.
    image *coarse_texels; ///< For cloud shadows.
    texture coarse, fine;
    clouds *source; ///< Null if the coarse dome serves every view.
    bool *baked;    ///< For each tile of the fine one.
} sky_dome;

/// Starts again if the sky has changed. `size` is the finest dome's side.
bool sky_dome_update(sky_dome *dome, const frame_sky *sky, int size, device *device, workers *workers, report *report);
/// The cosine and sine of the angle by which the clouds have turned about Y.
float2 sky_dome_rotation(const frame *frame);
/// The texture for a view, with all that it sees baked. `turn` is that rotation.
const texture *sky_dome_for(sky_dome *dome, const view *view, float2 turn, workers *workers);
void sky_dome_free(sky_dome *dome);
