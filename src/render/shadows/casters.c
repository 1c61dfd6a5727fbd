#include "render/shadows/casters.h"

#include "render/draw/culling.h"
#include "render/draw/foliage_lod.h"
#include "render/draw/lod.h"
#include "render/draw/submit.h"
#include "render/surfaces/material.h"
#include "render/surfaces/terrain.h"

static bool filter_takes(caster_filter filter, bool moves) {
    return filter != (moves ? CASTERS_STATIC : CASTERS_DYNAMIC);
}

static bool is_in_range(const light *lamp, box3 bounds) {
    const float margin = 1.1f; // For the filter's width, and for foliage that outgrows its bounds.
    return !lamp || lamp->range == 0 || box_distance(bounds, lamp->position) < margin * lamp->range;
}

caster_set casters_gather(const frame *frame, caster_filter filter, const light *lamp) {
    caster_set casters = {.bounds = box_empty()};
    EACH(item, frame->items) {
        if (!filter_takes(filter, item->moves) || !item->casts_shadow || !is_in_range(lamp, item->bounds) ||
            item->mesh->topology != MESH_TRIANGLES || !material_casts_shadow(item->material))
            continue;
        PUSH(casters.items, item);
        casters.bounds = box_union(casters.bounds, item->bounds);
    }
    EACH(terrain, frame->terrains) {
        if (!filter_takes(filter, terrain->moves) || !terrain->casts_shadow) continue;
        PUSH(casters.terrains, terrain);
        casters.bounds = box_union(casters.bounds, terrain->bounds);
    }
    return casters;
}

uint64_t casters_hash(const caster_set *casters, const view *view) {
    uint64_t hash = 0, last_hash = 0;
    const material *last = NULL;
    EACH(each, casters->items) {
        const frame_item *item = *each;
        if (view && !view_sees(view, item->leaf_size > 0 ? foliage_bounds(item->bounds) : item->bounds)) continue;
        if (item->material != last) {
            last = item->material;
            last_hash = last->alpha_mode == ALPHA_OPAQUE ? lod_material_traits(last) : material_hash(last);
        }
        hash = hash_mix(item_shape_hash(hash, item), last_hash);
    }
    EACH(each, casters->terrains)
        if (!view || view_sees(view, (*each)->bounds)) hash = terrain_shape_hash(hash, *each);
    return hash;
}

void casters_draw(const draw_context *context, caster_set *casters, const view *view, const render_pass *pass) {
    draw_list *list = &casters->list;
    draw_list_clear(list);
    EACH(item, casters->items) cull_item(list, *item, view);
    EACH(terrain, casters->terrains) terrain_add_draws(list, *terrain, view);
    draw_list_sort(list);
    device_begin_pass(context->device, pass);
    const surface_context surfaces = surface_context_for(context, view, PASS_SHADOW);
    submit_stages(&surfaces, list, STAGE_ALL);
    context->statistics->shadow_draws += list->draws.count;
}

void casters_free(caster_set *casters) {
    free(casters->items.items);
    free(casters->terrains.items);
    draw_list_free(&casters->list);
}
