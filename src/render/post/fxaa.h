// Fast approximate anti-aliasing (FXAA).
#pragma once

#include "device/device.h"

typedef struct fxaa_targets {
    texture luma; ///< Tone mapping draws it.
    texture smooth;
} fxaa_targets;

/// `source` is linear if it holds floats, and has premultiplied alpha. In 8 bits the result's alpha is straight.
const texture *fxaa_draw(device *device, fxaa_targets *targets, const texture *source, bool has_alpha);
void fxaa_targets_free(fxaa_targets *targets);
