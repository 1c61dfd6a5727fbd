// Flat triangles that are textured, coloured and clipped, for user interfaces.
#pragma once

#include "device/device.h"

#include <diorama/window.h>

/// Draws into the current pass, which is `width` by `height`.
void overlay_draw(device *device, const dio_overlay *overlay, const texture *atlas, int width, int height);
