// Ground truth: depth, normals and ids at the centre of each pixel, from geometry in full detail.
#pragma once

#include "gpu/gpu.h"
#include "render/draw_list.h"
#include "render/render.h"

typedef struct truth_targets {
    gpu_texture normal_and_depth, id, depth;
} truth_targets;

bool truth_draw(renderer *engine, const view *seen, render_channel channel, void *pixels, report *out);
void truth_targets_free(truth_targets *targets);
