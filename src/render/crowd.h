// Levels of detail for leaves and blades, by stochastic simplification (Cook, Halstead, Planck and Ryu): far away only
// some are drawn, enlarged to cover as much. Each shrinks away in its turn, so nothing pops. See lib/foliage.glsl.
#pragma once

#include "base/maths.h"

/// The share of a crowd that must be submitted where a pixel is `pixel` wide, if thinning starts at `full_pixel`.
/// It is rounded up to a few steps, so that neighbours can share a draw call.
static inline float crowd_share(float full_pixel, float pixel, float least_share) {
    const float fading = 1.25f;
    float share = fading * maxf(square(full_pixel / pixel), least_share);
    return minf(exp2f(ceilf(3 * log2f(share)) / 3), 1);
}

/// A crown never gets fewer than this many leaves.
static inline float crowd_least_share(size_t vertex_count) { return minf(112 * 4 / (float)vertex_count, 1); }
