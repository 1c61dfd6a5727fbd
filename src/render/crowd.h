// Levels of detail for leaves and blades, by stochastic simplification (Cook, Halstead, Planck and Ryu): far away only
// some are drawn, enlarged to cover as much. Each shrinks away in its turn, so nothing pops. See lib/foliage.glsl.
#pragma once

#include "base/maths.h"

/// How much of a crowd must be submitted to show `share` of it, with those that are shrinking away. It is rounded up
/// to a few steps, so that neighbours can share a draw call.
static inline float crowd_submitted(float share) {
    const float fading = 1.25f;
    return minf(exp2f(ceilf(4 * log2f(fading * share)) / 4), 1);
}

/// The share of its leaves that a crown shows. Both sizes are in pixels, and `detail` is the view's `crowd_detail`.
static inline float crown_share(float leaf_size, float crown_size, size_t leaf_count, float detail) {
    // Leaves grow to this size. In a small crown that would be too large for its outline.
    const float smallest_leaf = minf(sqrtf(crown_size), 16) / detail, fewest_leaves = 32;
    return minf(maxf(square(leaf_size / smallest_leaf), fewest_leaves / (float)leaf_count), 1);
}
