// Fast approximate anti-aliasing (FXAA).
#pragma once

#include "device/device.h"

/// `source` is linear if it holds floats, and has premultiplied alpha. In 8 bits the result's alpha is straight.
/// Returns `target`.
const texture *fxaa_draw(device *device, texture *target, const texture *source, bool has_alpha);
