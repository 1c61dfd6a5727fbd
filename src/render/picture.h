// From a camera to a finished picture: drawing, anti-aliasing and tone mapping.
#pragma once

#include "gpu/gpu.h"
#include "render/view_pass.h"

typedef struct picture_targets {
    view_targets view;
    gpu_texture developed, finished;
} picture_targets;

/// Tone-mapped sRGB in 8 bits, or with `linear` the radiance in floats. Alpha is straight in the first and
/// premultiplied in the second. The texture holds until the next call.
const gpu_texture *picture_draw(renderer *engine, const view *seen, bool linear);
void picture_targets_free(picture_targets *targets);
