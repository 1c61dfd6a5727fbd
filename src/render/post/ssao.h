// Screen-space ambient occlusion (SSAO) and the first sun's contact shadows, in one pass at half resolution.
#pragma once

#include "device/device.h"
#include "frame/frame.h"
#include "render/shaders.h"

typedef struct ssao_targets {
    texture result, half_blurred;
} ssao_targets;

typedef struct ssao_settings {
    float radius, strength;
    int taps;          ///< 0 if there is to be no SSAO,
    int shadow_steps;  ///< or no contact shadows.
    float3 shadow_ray; ///< Toward the sun, and as long as they are.
} ssao_settings;

ssao_settings ssao_settings_of(const frame *frame, int taps);
static inline bool ssao_applies(ssao_settings settings) { return settings.taps > 0 || settings.shadow_steps > 0; }
/// Returns the fractions of the ambient light and of the sun's that arrive, and then the depth, for ssao_upsample.glsl.
const texture *ssao_draw(device *device, ssao_targets *targets, const view_inputs *view, const gbuffer_inputs *gbuffer,
                         ssao_settings settings);
void ssao_targets_free(ssao_targets *targets);
