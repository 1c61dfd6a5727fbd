// The light of a swarm, at a cost that does not grow with the picture.
//
// Each of its lamps is split in two parts that add up to it exactly. The near part is an ordinary lamp of a shorter
// range, so it is in few lists. The far part is smooth, so it is summed at a fraction of the resolution, as a vector
// whose product with each pixel's own normal gives the irradiance. No lamp ever changes sides, so nothing jumps.
#pragma once

#include "gpu/gpu.h"
#include "render/draw_list.h"

typedef struct crowd_light_targets {
    gpu_texture flow, hue;
} crowd_light_targets;

/// Whether the frame has such lamps, and the quality splits them.
bool crowd_light_applies(const renderer *engine);
/// Reads the bound G-buffer, and binds the far parts' sum for the lighting.
void crowd_light_draw(renderer *engine, const view *seen, crowd_light_targets *targets);
void crowd_light_targets_free(crowd_light_targets *targets);
