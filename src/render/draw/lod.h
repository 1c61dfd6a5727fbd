// LOD selection: the simplest form of a mesh that stays within a view's screen-space error.
#pragma once

#include "frame/frame.h"
#include "render/draw/draw_list.h"

/// Sets the mesh, the LOD, the index count and the union of `made`, which starts as the item in full.
void lod_select(draw *made, const frame_item *item, const view *view);
/// All of a material that the choice depends on, as bits.
unsigned lod_material_traits(const material *material);
