// Shadow casters: what every kind of shadow map draws, and how it knows when that would give the same again.
#pragma once

#include "render/draw/context.h"
#include "render/draw/draw_list.h"

typedef enum caster_filter { CASTERS_ALL, CASTERS_STATIC, CASTERS_DYNAMIC } caster_filter;

/// What a filter picks, so that each of many small views need not sift the whole frame.
typedef struct caster_set {
    ARRAY(const frame_item *) items;
    ARRAY(const frame_terrain *) terrains;
    box3 bounds;
    draw_list list; ///< Scratch.
} caster_set;

/// With a `lamp`, only those within its range.
caster_set casters_gather(const frame *frame, caster_filter filter, const light *lamp);
/// Changes whenever they would cast another shadow into `view`, or anywhere if that is null. 0 if there are none.
uint64_t casters_hash(const caster_set *casters, const view *view);
void casters_draw(const draw_context *context, caster_set *casters, const view *view, const render_pass *pass);
void casters_free(caster_set *casters);
