// Screen-space reflections (SSR): glossy surfaces show what the picture holds near them, in the IBL's place.
#pragma once

#include "render/draw/surface.h"

typedef struct ssr_targets {
    texture traced, blurred, single_sampled;
} ssr_targets;

/// Traces at half resolution, through the opaque surfaces in `radiance`. Returns what it found, premultiplied.
const texture *ssr_trace(const surface_context *context, ssr_targets *targets, const texture *radiance);
/// Corrects the current pass's radiance by that.
void ssr_apply(const surface_context *context, const texture *reflections);
void ssr_targets_free(ssr_targets *targets);
