// Beams: light scattered by haze, marched at a low resolution through a shadow map. A lamp's fills its cone, and the
// sun's fills the boxes of dusty probes.
#pragma once

#include "gpu/gpu.h"
#include "render/draw_list.h"

typedef struct beam_targets {
    gpu_texture noisy_sunbeams, all;
} beam_targets;

bool beams_apply(const frame *contents);
/// Reads the bound G-buffer and suns, and adds the beams to what `lit` draws into.
void beams_draw(renderer *engine, const view *seen, const gpu_pass *lit);
void beam_targets_free(beam_targets *targets);
