// Motion blur and shock waves: both only change where each pixel of the lit picture is read from.
#pragma once

#include "gpu/gpu.h"
#include "render/draw_list.h"

typedef struct distortion_targets {
    gpu_texture short_streaks, streaks, picture;
} distortion_targets;

bool distortion_applies(const frame *contents);
/// Reads the bound G-buffer. The result holds until the next call.
const gpu_texture *distortion_draw(renderer *engine, const view *seen, const gpu_texture *radiance);
void distortion_targets_free(distortion_targets *targets);
