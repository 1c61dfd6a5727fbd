// Screen-space ambient occlusion (SSAO), at half resolution.
#pragma once

#include "device/device.h"
#include "frame/frame.h"
#include "render/shaders.h"

typedef struct ssao_targets {
    texture noisy, smooth;
} ssao_targets;

typedef struct ssao_settings {
    float radius, strength;
    int taps; ///< 0 if there is to be no SSAO.
} ssao_settings;

ssao_settings ssao_settings_of(const frame *frame, int taps);
/// Returns, in red, the fraction of the ambient light that reaches each pixel.
const texture *ssao_draw(device *device, ssao_targets *targets, const view_inputs *view, const gbuffer_inputs *gbuffer,
                         ssao_settings settings);
void ssao_targets_free(ssao_targets *targets);
