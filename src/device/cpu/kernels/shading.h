// From a tile's fragments to its colours. Varyings are worked out only for triangles that show, and their pixels are
// packed into whole vectors, however small the triangles are.
#pragma once

#include "device/cpu/kernels/tile.h"

#define shade_visible FOR_THIS_ISA(shade_visible)
#define flush_queue FOR_THIS_ISA(flush_queue)

/// Shades each pixel of the visibility buffer once, and empties it.
void shade_visible(tile *tile);
/// Blends the queue's fragments, or alpha tests them into the visibility buffer.
void flush_queue(tile *tile);

/// Otherwise its fragments are shaded and blended in order, in whole blocks.
INLINE bool is_opaque(const pipeline *pipeline) {
    return pipeline->depth == DEPTH_WRITE && pipeline->blend == BLEND_REPLACE;
}
