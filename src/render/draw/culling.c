#include "render/draw/culling.h"

#include "render/draw/foliage_lod.h"
#include "render/draw/lod.h"
#include "render/surfaces/grass.h"
#include "render/surfaces/material.h"
#include "render/surfaces/terrain.h"

void cull_item(draw_list *list, const frame_item *item, const view *view) {
    box3 bounds = item->leaf_size > 0 ? foliage_bounds(item->bounds) : item->bounds;
    if (!view_sees(view, bounds)) return;
    draw made = {.kind = &material_surface,
                 .surface = item->material,
                 .mesh = item->mesh,
                 .transform = item->transform,
                 .random = item->random,
                 .id = item->id,
                 .numbers = item->numbers,
                 .piece = item->piece,
                 .stage = material_stage(item->material, item->mesh),
                 .double_sided = item->material->double_sided};
    lod_select(&made, item, view);
    list->has_glass |= item->material->transmission > 0;
    draw_list_add(list, view, bounds, made);
}

void cull_frame(draw_list *list, const frame *frame, const view *view) {
    draw_list_clear(list);
    EACH(item, frame->items) cull_item(list, item, view);
    EACH(terrain, frame->terrains) terrain_add_draws(list, terrain, view);
    EACH(grass, frame->grasses) grass_add_draws(list, grass, view);
}
