// What both kinds of shadow map do: draw the casters in a view, and know when that would give the same again.
#pragma once

#include "gpu/gpu.h"
#include "render/draw_list.h"

/// The items that a filter picks, so that each of many small views need not sift the whole frame.
typedef struct caster_set {
    const frame *contents;
    item_filter filter;
    ARRAY(const frame_item *) items;
} caster_set;

/// With a `lamp`, only those within its range. The caller frees `items`.
caster_set casters_gather(const frame *contents, item_filter filter, const light *lamp);

/// Changes whenever they would cast another shadow into `seen`, or anywhere if that is null. 0 if there are none.
uint64_t casters_hash(const caster_set *casters, const view *seen);

void casters_draw(renderer *engine, const view *seen, item_filter filter, const gpu_pass *target);
