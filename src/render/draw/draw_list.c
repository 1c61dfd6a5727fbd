#include "render/draw/draw_list.h"

#include "base/hash.h"
#include "base/map.h"

void draw_list_clear(draw_list *list) {
    EACH(made, list->held) mesh_release(*made);
    list->held.count = list->draws.count = 0;
    list->stages = 0;
    list->has_glass = false;
}

void draw_list_add(draw_list *list, const view *view, box3 bounds, draw item) {
    item.bounds = bounds;
    item.mirrored = matrix_mirrors(&item.transform);
    item.depth = view_depth(view, box_center(bounds));
    list->stages |= item.stage;
    PUSH(list->draws, item);
}

size_t draw_index_count(const draw *item) {
    if (item->index_count) return item->index_count;
    return item->lod == 0 ? item->mesh->index_count : item->mesh->lods[item->lod - 1].index_count;
}

bool draws_batch(const draw *a, const draw *b) {
    return a->mesh == b->mesh && a->lod == b->lod && a->index_count == b->index_count && a->surface == b->surface &&
           a->kind == b->kind && a->mirrored == b->mirrored;
}

typedef struct sort_key {
    uint64_t group; ///< The stage, the shell of distance and the batch, from the highest bits down.
    float depth;
    uint32_t index;
} sort_key;

// Going by the far side puts a floor after what stands on it. Three shells to each doubling of distance keep most of
// the gain of strict order, and leave equal draws together.
static uint64_t distance_shell(const draw *item) {
    return (uint64_t)(3 * (log2f(clampf(item->depth + box_radius(item->bounds), 1e-18f, 1e18f)) + 64));
}

// A batch is numbered by its first draw. Sorting by address would change the order, and so ties in depth, between runs.
static uint64_t batch_number(map *first_of, const draw_list *list, draw *item) {
    uint64_t key = hash_mix(hash_mix((uintptr_t)item->mesh, (uintptr_t)item->surface),
                            (item->index_count << 8) + (uint64_t)(2 * item->lod + item->mirrored));
    const draw *first = map_get(first_of, key);
    if (!first) first = map_add(first_of, key, item);
    return (uint64_t)(first - list->draws.items);
}

static int compare_keys(const void *left, const void *right) {
    const sort_key *a = left, *b = right;
    if (a->group != b->group) return a->group < b->group ? -1 : 1;
    if (a->depth != b->depth) return a->depth < b->depth ? -1 : 1;
    return a->index < b->index ? -1 : 1;
}

void draw_list_sort(draw_list *list) {
    const size_t count = list->draws.count;
    if (count < 2) return;
    sort_key *keys = allocate(count, sizeof *keys);
    map first_of = {0};
    for (uint32_t i = 0; i < count; i++) {
        draw *item = &list->draws.items[i];
        bool blended = item->stage == STAGE_BLENDED;
        keys[i] = (sort_key){(uint64_t)item->stage << 48, blended ? -item->depth : item->depth, i};
        if (!blended) keys[i].group |= distance_shell(item) << 32 | batch_number(&first_of, list, item);
    }
    map_free(&first_of, NULL);
    qsort(keys, count, sizeof *keys, compare_keys);
    draw *unsorted = copy_bytes(list->draws.items, count * sizeof *unsorted);
    for (size_t i = 0; i < count; i++) list->draws.items[i] = unsorted[keys[i].index];
    free(unsorted);
    free(keys);
}

box3 draw_list_bounds(const draw_list *list, unsigned stages) {
    box3 bounds = box_empty();
    EACH(item, list->draws)
        if (item->stage & stages) bounds = box_union(bounds, item->bounds);
    return bounds;
}

void draw_list_free(draw_list *list) {
    draw_list_clear(list);
    free(list->held.items);
    free(list->draws.items);
}
