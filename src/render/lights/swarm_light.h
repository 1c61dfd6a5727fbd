// The light of a swarm, at a cost that does not grow with the picture.
//
// Each of its lamps is split in two parts that add up to it exactly. The near part is an ordinary lamp of a shorter
// range, so it is in few lists. The far part is smooth, so it is summed at a fraction of the resolution, as a vector
// whose product with each pixel's own normal gives the irradiance. No lamp ever changes sides, so nothing jumps.
#pragma once

#include "render/lights/lamps.h"

typedef struct swarm_light_targets {
    texture vectors, hues;
    lamp_lists lists;
} swarm_light_targets;

/// The far parts' sum, for each block of `block_size` pixels a side.
typedef struct swarm_light {
    const texture *vectors, *hues; ///< Null if the lamps are not split.
    int block_size;
} swarm_light;

/// Whether the frame has such lamps, and the quality splits them.
bool swarm_light_applies(const frame *frame, const quality *quality);
swarm_light swarm_light_draw(device *device, swarm_light_targets *targets, const frame *frame,
                             const lamp_shadows *shadows, const view *view, const gbuffer_inputs *gbuffer,
                             int block_size);
void swarm_light_targets_free(swarm_light_targets *targets);
