// What both kinds of shadow map do: draw the casters in a view, and know when that would give the same again.
#pragma once

#include "gpu/gpu.h"
#include "render/draw_list.h"

/// Changes whenever what `filter` picks would cast another shadow into `seen`, or anywhere if that is null. 0 if it
/// picks nothing.
uint64_t casters_hash(const frame *contents, const view *seen, item_filter filter);

void casters_draw(renderer *engine, const view *seen, item_filter filter, const gpu_pass *target);
