// Volumetric light: what haze scatters, marched at a low resolution through a shadow map. A lamp's fills its cone, and
// the sun's fills the boxes of dusty probes.
#pragma once

#include "render/draw/surface.h"
#include "render/shadows/lamp_shadows.h"

typedef struct volumetric_targets {
    texture noisy_sun, all;
} volumetric_targets;

bool volumetric_light_applies(const frame *frame, const view *view);
/// Returns the scattered light, to be stretched over the view and added to it.
const texture *volumetric_light_draw(const surface_context *context, volumetric_targets *targets,
                                     const lamp_shadows *shadows, texture_format format);
void volumetric_targets_free(volumetric_targets *targets);
