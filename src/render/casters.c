#include "render/casters.h"

#include "base/hash.h"
#include "render/renderer.h"
#include "render/submit.h"

caster_set casters_gather(const frame *contents, item_filter filter, const light *lamp) {
    caster_set casters = {.contents = contents, .filter = filter};
    bool limited = lamp && lamp->range > 0;
    EACH(item, contents->items)
        if (item_passes(item, filter) && (!limited || box_distance(item->bounds, lamp->position) < 1.1f * lamp->range))
            PUSH(casters.items, item);
    return casters;
}

uint64_t casters_hash(const caster_set *casters, const view *seen) {
    uint64_t hash = 0;
    EACH(each, casters->items) {
        const frame_item *item = *each;
        if (seen && !view_sees(seen, item->bounds)) continue;
        hash = hash_mix(hash_mix(hash, (uintptr_t)item->mesh), item->mesh->revision);
        hash = hash_mix(HASH_VALUE(hash, item->transform), item->material->alpha_mode);
        if (item->material->alpha_mode != ALPHA_OPAQUE) hash = hash_mix(hash, material_hash(item->material));
    }
    EACH(land, casters->contents->terrains)
        if (land->casts_shadow && filter_takes(casters->filter, land->moves) &&
            (!seen || view_sees(seen, land->bounds)))
            hash = HASH_VALUE(hash_mix(hash, (uintptr_t)land->chunks), land->transform);
    return hash;
}

void casters_draw(renderer *engine, const view *seen, item_filter filter, const gpu_pass *target) {
    draw_list_collect(&engine->scratch_list, engine->frame, seen, filter);
    draw_list_sort(&engine->scratch_list);
    gpu_begin_pass(engine->gpu, target);
    bind_view(engine, seen);
    submit_draws(engine, &engine->scratch_list, seen, STAGE_ALL, PASS_SHADOW);
    engine->statistics.shadow_draws += engine->scratch_list.draws.count;
}
