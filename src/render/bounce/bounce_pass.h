// Bounced light for what the G-buffer holds, at one pixel of each block.
#pragma once

#include "device/device.h"
#include "render/shaders.h"

/// Most blocks lie on one flat surface, and interpolate `light`. The others weigh their four `samples`.
typedef struct bounce_targets {
    texture light;       ///< With the sky's fraction in alpha.
    texture flat_blocks; ///< The normal and the depth of a block whose corners agree, or zeros.
    texture samples;     ///< As bounce_samples.glsl lays them out.
    int block_size;      ///< In pixels.
} bounce_targets;

/// Returns `targets`.
const bounce_targets *bounce_pass_draw(device *device, bounce_targets *targets, const environment_inputs *environment,
                                       const view_inputs *view, const gbuffer_inputs *gbuffer);
void bounce_targets_free(bounce_targets *targets);
