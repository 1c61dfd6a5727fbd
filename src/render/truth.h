// Ground truth: depth, normals and ids at the centre of each pixel, from geometry in full detail.
#pragma once

#include "render/render.h"
#include "render/view_pass.h"

typedef struct truth_targets {
    gpu_texture normal_and_depth, id;
    view_targets view;
} truth_targets;

/// Draws the renderer's truth targets.
void truth_fill(renderer *engine, const view *seen);
/// The same, and reads one channel back.
bool truth_draw(renderer *engine, const view *seen, render_channel channel, void *pixels, report *out);
void truth_targets_free(truth_targets *targets);
