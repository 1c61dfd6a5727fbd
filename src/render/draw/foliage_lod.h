// LOD for leaves and blades, by stochastic simplification (Cook, Halstead, Planck and Ryu): far away only
// some are drawn, enlarged to cover as much. Each shrinks away in its turn, so nothing pops. See foliage.glsl.
#pragma once

#include "base/maths.h"

/// How much of the foliage must be submitted to show `fraction` of it, with those that are shrinking away. It is
/// rounded up to a few steps, so that neighbours can share a draw call.
static inline float foliage_submitted_fraction(float fraction) {
    const float fading = 1.25f;
    return minf(exp2f(ceilf(4 * log2f(fading * fraction)) / 4), 1);
}

/// Leaves sway, and grow as they thin out.
static inline box3 foliage_bounds(box3 at_rest) { return box_grow(at_rest, 0.05f * box_radius(at_rest)); }

/// The fraction of its leaves that a crown shows. Both sizes are in pixels, and `detail` is the view's
/// `foliage_detail`.
static inline float crown_leaf_fraction(float leaf_size, float crown_size, size_t leaf_count, float detail) {
    // Leaves grow to this size. In a small crown that would be too large for its outline.
    const float smallest_leaf = minf(sqrtf(crown_size), 16) / detail, fewest_leaves = 32;
    return minf(maxf(square(leaf_size / smallest_leaf), fewest_leaves / (float)leaf_count), 1);
}
