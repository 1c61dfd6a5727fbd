// Bloom: the picture blurred at every scale, by halving it again and again and adding the halves back up.
// Every filter hands on all of each texel's light wherever that texel lies, so a moving spark's glow never flickers.
#pragma once

#include "gpu/gpu.h"
#include "render/draw_list.h"

enum { BLOOM_MAX_LEVELS = 9 };

typedef struct bloom_targets {
    gpu_texture levels[BLOOM_MAX_LEVELS];
} bloom_targets;

/// Blurs `radiance`, and binds the result for shaders/develop.glsl.
void bloom_draw(renderer *engine, const gpu_texture *radiance);
void bloom_targets_free(bloom_targets *targets);
