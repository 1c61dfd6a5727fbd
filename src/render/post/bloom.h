// Bloom: the picture blurred at every scale, by halving it again and again and adding the halves back up.
// Every filter hands on all of each texel's light wherever that texel lies, so a moving spark's glow never flickers.
#pragma once

#include "device/device.h"

enum { BLOOM_MAX_MIPS = 9 };

typedef struct bloom_targets {
    texture mips[BLOOM_MAX_MIPS];
} bloom_targets;

/// Returns the blurred radiance, at half the size rounded up.
const texture *bloom_draw(device *device, bloom_targets *targets, const texture *radiance);
void bloom_targets_free(bloom_targets *targets);
