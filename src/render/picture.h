// From a camera to a finished picture: the view, post-processing and anti-aliasing.
#pragma once

#include "render/post/bloom.h"
#include "render/post/distortion.h"
#include "render/post/fxaa.h"
#include "render/view_pass.h"

typedef struct picture_targets {
    view_targets view;
    distortion_targets distortion;
    bloom_targets bloom;
    fxaa_targets fxaa;
    texture tone_mapped, finished;
} picture_targets;

/// Tone-mapped sRGB in 8 bits, or with `linear` the radiance in floats. Alpha is straight in the first and
/// premultiplied in the second. `antialias` is not ANTIALIAS_AUTO.
const texture *picture_draw(const view_context *context, picture_targets *targets, const view *view,
                            antialias antialias, bool linear);
void picture_targets_free(picture_targets *targets);
