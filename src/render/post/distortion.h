// Motion blur and shock waves: both only change where each pixel of the lit picture is read from.
#pragma once

#include "device/device.h"
#include "frame/frame.h"
#include "render/shaders.h"

typedef struct distortion_targets {
    texture short_blur, motion_blur, picture;
} distortion_targets;

bool distortion_applies(const frame *frame);
const texture *distortion_draw(device *device, distortion_targets *targets, const frame *frame, const view_inputs *view,
                               const gbuffer_inputs *gbuffer, const texture *radiance, int blur_taps);
void distortion_targets_free(distortion_targets *targets);
