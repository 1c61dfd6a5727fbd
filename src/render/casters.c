#include "render/casters.h"

#include "base/hash.h"
#include "render/renderer.h"
#include "render/submit.h"

uint64_t casters_hash(const frame *contents, const view *seen, item_filter filter) {
    uint64_t hash = 0;
    EACH(item, contents->items) {
        if (!item_passes(item, filter) || (seen && !view_sees(seen, item->bounds))) continue;
        hash = hash_mix(hash_mix(hash, (uintptr_t)item->mesh), item->mesh->revision);
        hash = hash_mix(HASH_VALUE(hash, item->transform), item->material->alpha_mode);
        if (item->material->alpha_mode != ALPHA_OPAQUE) hash = hash_mix(hash, material_hash(item->material));
    }
    EACH(land, contents->terrains)
        if (land->casts_shadow && filter_takes(filter, land->moves) && (!seen || view_sees(seen, land->bounds)))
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
