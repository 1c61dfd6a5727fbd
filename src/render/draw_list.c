#include "render/draw_list.h"

#include "base/hash.h"
#include "base/map.h"
#include "mesh/lod.h"
#include "mesh/lod_proxy.h"
#include "render/crowd.h"
#include "render/grass_draws.h"
#include "render/material_surface.h"
#include "render/terrain_surface.h"

static bool follows_uvs(const material *surface) {
    bool mapped = surface->anisotropy > 0;
    for (int role = 0; role < MAP_COUNT; role++) mapped |= surface->maps[role].image && surface->triplanar == 0;
    return mapped;
}

// Simplifying is blind to normals, uvs and colours, so it is kept to triangles too small to show much of them.
static void choose_level(draw *made, const material *surface, float pixel, float detail_error) {
    enum { FEWEST_TRIANGLES = 16 };
    size_t triangles = mesh_triangle_count(made->mesh);
    if (detail_error == 0 || triangles <= FEWEST_TRIANGLES) return;

    float radius = box_radius(made->mesh->bounds), pixels_covered = PI * square(radius / pixel);
    float most_pixels_each = (made->mesh->colors ? 4 : 50) * detail_error;
    // A few pixels of error would square off something that is itself only a few pixels wide.
    float allowed = minf(detail_error * pixel, maxf(0.04f * radius, maxf(0.5f, 0.35f * detail_error) * pixel));
    bool may_shine = surface->roughness < 0.5f || surface->maps[MAP_ROUGHNESS].image;
    mesh *source = made->mesh;
    if (!follows_uvs(surface)) {
        mesh *block = mesh_box_proxy(source, 0.5f * detail_error * pixel);
        if (block) {
            made->mesh = block;
            return;
        }
        // A highlight would show that maps change the level.
        if (!may_shine) source = mesh_seamless_proxy(source);
    }

    while (triangles > FEWEST_TRIANGLES && (float)triangles * most_pixels_each > pixels_covered) {
        const mesh_lod *next = mesh_lod_at(source, made->level + 1);
        if (!next || maxf(next->error, (may_shine ? 0.5f : 0.1f) * next->shading_error) > allowed) break;
        triangles = next->index_count / 3;
        made->mesh = source;
        made->level++;
    }
}

static void simplify(draw *made, const frame_item *item, const view *seen) {
    float distance = box_distance(item->bounds, seen->eye), radius = box_radius(item->bounds);
    // A tree leaves the corners of its box empty, and most of it lies well behind its nearest twig.
    if (item->mesh->sway) distance = maxf(distance, distance3(box_center(item->bounds), seen->eye) - 0.4f * radius);
    float scale = matrix_max_scale(&item->transform), pixel = view_pixel_size(seen, distance);
    if (item->mesh->anchors) {
        size_t quads = item->mesh->index_count / 6;
        made->leaf_share = crown_share(item->piece_size * scale / pixel, 2 * radius / pixel, quads, seen->crowd_detail);
        made->index_count = 6 * (size_t)ceilf((float)quads * crowd_submitted(made->leaf_share));
    } else if (item->mesh->topology == MESH_POINTS) {
        made->point_size = item->point_size > 0 ? item->point_size : item->mesh->point_size * scale;
    } else if (item->stand_ins) {
        for (const stand_in *next = item->stand_ins; next->mesh && next->error * scale < seen->detail_error * pixel;
             next++)
            made->mesh = next->mesh;
    } else {
        choose_level(made, item->material, pixel / scale, seen->detail_error);
    }
}

void draw_list_add(draw_list *list, const view *seen, box3 bounds, draw item) {
    item.bounds = bounds;
    item.mirrored = matrix_mirrors(&item.transform);
    item.depth = view_depth(seen, box_center(bounds));
    // Going by the far side puts a floor after what stands on it. Three shells to each doubling of distance keep most
    // of the gain of strict order, and leave equal draws together.
    float far_side = clampf(item.depth + box_radius(bounds), 1e-18f, 1e18f);
    item.shell = (uint32_t)(3 * (log2f(far_side) + 64));
    item.sequence = (uint32_t)list->draws.count;
    list->stages |= item.stage;
    PUSH(list->draws, item);
}

bool filter_takes(item_filter filter, bool moves) {
    return filter != (moves ? ITEMS_STILL_CASTERS : ITEMS_MOVING_CASTERS);
}

bool item_passes(const frame_item *item, item_filter filter) {
    if (filter == ITEMS_ALL) return true;
    return filter_takes(filter, item->moves) && item->casts_shadow && item->mesh->topology == MESH_TRIANGLES &&
           material_casts_shadow(item->material);
}

size_t draw_index_count(const draw *item) {
    if (item->index_count) return item->index_count;
    return item->level < 0 ? item->mesh->index_count : item->mesh->lods[item->level].index_count;
}

bool draws_batch(const draw *a, const draw *b) {
    return a->mesh == b->mesh && a->level == b->level && a->index_count == b->index_count && a->surface == b->surface &&
           a->kind == b->kind && a->mirrored == b->mirrored;
}

// Batches are numbered as they first appear. Sorting by address would change the order, and so ties in depth, between
// runs.
static void number_batches(draw_list *list) {
    map first_of = {0};
    EACH(item, list->draws) {
        uint64_t key = hash_mix(hash_mix((uintptr_t)item->mesh, (uintptr_t)item->surface),
                                (item->index_count << 8) + (uint64_t)(2 * item->level + item->mirrored));
        const draw *first = map_get(&first_of, key);
        if (!first) first = map_add(&first_of, key, item);
        item->batch = first->sequence;
    }
    map_free(&first_of, NULL);
}

#define COMPARE_BY(x, y) \
    if ((x) != (y)) return (x) < (y) ? -1 : 1

static int compare_draws(const void *left, const void *right) {
    const draw *a = left, *b = right;
    COMPARE_BY(a->stage, b->stage);
    if (a->stage == STAGE_BLENDED) {
        COMPARE_BY(b->depth, a->depth);
    } else {
        COMPARE_BY(a->shell, b->shell);
        COMPARE_BY(a->batch, b->batch);
        COMPARE_BY(a->depth, b->depth);
    }
    return a->sequence < b->sequence ? -1 : 1;
}

static void release_held(draw_list *list) {
    EACH(made, list->held) mesh_release(*made);
    list->held.count = 0;
}

void draw_list_collect(draw_list *list, const frame *contents, const view *seen, item_filter filter) {
    release_held(list);
    list->draws.count = 0;
    list->stages = 0;
    list->has_glass = false;
    EACH(item, contents->items) {
        if (!item_passes(item, filter)) continue;
        // Leaves grow as they thin out, and sway.
        box3 bounds = item->piece_size > 0 ? box_grow(item->bounds, 0.05f * box_radius(item->bounds)) : item->bounds;
        if (!view_sees(seen, bounds)) continue;

        draw made = {.kind = &material_surface,
                     .surface = item->material,
                     .mesh = item->mesh,
                     .level = -1,
                     .transform = item->transform,
                     .random = item->random,
                     .id = item->id,
                     .stage = material_stage(item->material, item->mesh),
                     .double_sided = item->material->double_sided};
        simplify(&made, item, seen);
        list->has_glass |= item->material->transmission > 0;
        draw_list_add(list, seen, bounds, made);
    }
    EACH(land, contents->terrains)
        if (filter == ITEMS_ALL || (land->casts_shadow && filter_takes(filter, land->moves)))
            terrain_add_draws(list, land, seen);
    EACH(lawn, contents->grasses)
        if (filter == ITEMS_ALL) grass_add_draws(list, lawn, seen);
}

void draw_list_sort(draw_list *list) {
    number_batches(list);
    if (list->draws.count > 1) qsort(list->draws.items, list->draws.count, sizeof(draw), compare_draws);
}

box3 draw_list_bounds(const draw_list *list, unsigned stages) {
    box3 bounds = box_empty();
    EACH(item, list->draws)
        if (item->stage & stages) bounds = box_union(bounds, item->bounds);
    return bounds;
}

void draw_list_free(draw_list *list) {
    release_held(list);
    free(list->held.items);
    free(list->draws.items);
}
