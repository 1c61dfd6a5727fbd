// Screen-space ambient occlusion, at half resolution.
#pragma once

#include "gpu/gpu.h"
#include "render/draw_list.h"

typedef struct occlusion_targets {
    gpu_texture noisy, smooth;
} occlusion_targets;

/// Reads the bound G-buffer, and binds the result for the lighting.
void occlusion_draw(renderer *engine, const view *seen);
void occlusion_targets_free(occlusion_targets *targets);
