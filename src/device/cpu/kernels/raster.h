// The rasteriser: finds which pixels of a tile each of its triangles covers, and tests their depth.
//
// One walk serves triangles of every size. A vector tests a patch of LANES blocks against the edges and each block's
// farthest depth, and flat loops then draw the blocks that are left.
#pragma once

#include "device/cpu/kernels/tile.h"

#define draw_tile FOR_THIS_ISA(draw_tile)

/// `scratch` is a `tile`.
void draw_tile(const binned_work *work, int number, void *scratch);
