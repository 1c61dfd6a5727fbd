#include "frame/frame.h"

#include "base/hash.h"

// clang-format off
#define FRAME_LISTS(DO) \
    DO(items) DO(suns) DO(lamps) DO(terrains) DO(grasses) DO(waters) DO(mirrors) DO(probes) DO(sprites) DO(voices) \
    DO(shock_waves) DO(box_occluders) DO(texts)
// clang-format on

void frame_clear(frame *frame) {
#define EMPTY(list) frame->list.count = 0;
    FRAME_LISTS(EMPTY)
    frame->bounds = box_empty();
    frame->motion = (frame_motion){.sharp = box_empty()};
    frame->overflowed = false;
}

void frame_free(frame *frame) {
#define FREE(list) free(frame->list.items);
    FRAME_LISTS(FREE)
}

// Simplifying a triangle takes as long as drawing it a hundred times, so a large mesh gains only if it has many copies.
// Returns whether one more copy makes that many, and then tells the earlier ones.
static bool repays_simplifying(frame *frame, const mesh *mesh) {
    enum { LARGE_TRIANGLE_COUNT = 65536, MANY_COPIES = 8 };
    if (mesh_triangle_count(mesh) <= LARGE_TRIANGLE_COUNT) return true;
    frame_item *copies[MANY_COPIES - 1];
    int count = 0;
    for (size_t i = frame->items.count; i-- > 0 && count < MANY_COPIES - 1;) {
        frame_item *earlier = &frame->items.items[i];
        if (earlier->mesh != mesh) continue;
        if (!earlier->skips_lod) return true;
        copies[count++] = earlier;
    }
    if (count < MANY_COPIES - 1) return false;
    while (count > 0) copies[--count]->skips_lod = false;
    return true;
}

void frame_add_item(frame *frame, frame_item item) {
    item.bounds = box_transform(item.mesh->bounds, &item.transform);
    if (!isfinite(box_radius(item.bounds))) return; // Empty, or scaled beyond what floats hold.
    frame->overflowed |= frame->items.count == FRAME_MAX_ITEMS;
    if (frame->overflowed) return;
    frame->bounds = box_union(frame->bounds, item.bounds);
    uint64_t seed = item.moves ? item.id : HASH_VALUE(item.id, item.transform.column[3]);
    item.random = (float)(hash_mix(seed, 0) >> 40) * 0x1p-24f;
    item.skips_lod = !repays_simplifying(frame, item.mesh);
    PUSH(frame->items, item);
}

void frame_add_halo(frame *frame, const light *source, float3 position) {
    if (source->halo > 0) // By the square root, so that it suits a candle and a floodlight alike.
        PUSH(frame->sprites, (frame_sprite){.position = position,
                                            .size = source->halo,
                                            .color = scale3(source->color, 0.08f * sqrtf(source->intensity)),
                                            .opacity = 1,
                                            .shape = SPRITE_HALO,
                                            .additive = true});
}

void frame_add_light(frame *frame, light source, const matrix *transform) {
    source.position = transform_point(transform, source.position);
    source.direction = normalize3(transform_direction(transform, source.direction));
    if (!(length3(source.direction) > 0)) source.direction = f3(0, -1, 0);
    frame_add_halo(frame, &source, source.position);
    if (source.kind == LIGHT_SUN && frame->suns.count < FRAME_MAX_SUNS) {
        PUSH(frame->suns, source);
        return;
    }
    if (source.kind == LIGHT_SUN) { // A further sun shines as a very distant lamp.
        const float far = 1e7f;
        source = (light){.kind = LIGHT_POINT,
                         .position = scale3(source.direction, -far),
                         .direction = source.direction,
                         .color = source.color,
                         .intensity = source.intensity * far * far};
    }
    frame->overflowed |= frame->lamps.count == FRAME_MAX_LIGHTS;
    if (!frame->overflowed) PUSH(frame->lamps, source);
}

static bool box_holds(box3 outer, box3 inner) {
    return max_component3(max3(sub3(outer.min, inner.min), sub3(inner.max, outer.max))) <= 0;
}

static box3 terrain_bounds(const frame_terrain *land) {
    const float4 *axes = land->transform.column;
    if (axes[1].x == 0 && axes[1].z == 0) return land->bounds; // An upright terrain's bounding box is already exact.
    box3 bounds = box_empty();
    for (int row = 0; row < land->field->rows; row++)
        for (int column = 0; column < land->field->columns; column++)
            bounds = box_add(bounds,
                             transform_point(&land->transform, heightfield_sample_position(land->field, column, row)));
    return bounds;
}

static box3 measure_bounds(const frame *frame, box3 (*measure)(const mesh *mesh, const matrix *transform)) {
    box3 bounds = box_empty();
    EACH(item, frame->items)
        if (!box_holds(bounds, item->bounds)) bounds = box_union(bounds, measure(item->mesh, &item->transform));
    EACH(land, frame->terrains) bounds = box_union(bounds, terrain_bounds(land));
    EACH(water, frame->waters)
        if (water->mesh) bounds = box_union(bounds, mesh_transformed_bounds(water->mesh, &water->transform));
    EACH(mirror, frame->mirrors) bounds = box_union(bounds, mesh_transformed_bounds(mirror->mesh, &mirror->transform));
    return bounds;
}

void frame_add_text(frame *frame, frame_text text) {
    frame->overflowed |= frame->texts.count == FRAME_MAX_TEXTS;
    if (!frame->overflowed) PUSH(frame->texts, text);
}

box3 frame_exact_bounds(const frame *frame) { return measure_bounds(frame, mesh_transformed_bounds); }
box3 frame_bulk_bounds(const frame *frame) { return measure_bounds(frame, mesh_transformed_bulk); }

#define HASH_LIST(hash, list) \
    hash_bytes(hash_mix(hash, (list).count), (list).items, (list).count * sizeof *(list).items)

uint64_t frame_hash(const frame *frame) {
    uint64_t hash = hash_mix(frame->generation, frame->calm), last_hash = 0;
    const material *last = NULL;
    EACH(item, frame->items) {
        if (item->material != last) last_hash = material_hash(last = item->material);
        hash = hash_mix(item_shape_hash(hash, item), last_hash);
    }
    EACH(terrain, frame->terrains) hash = terrain_hash(hash, terrain);
    EACH(grass, frame->grasses) hash = grass_hash(hash, grass);
    EACH(water, frame->waters) hash = water_hash(hash, water);
    hash = HASH_LIST(HASH_LIST(HASH_LIST(hash, frame->suns), frame->lamps), frame->probes);
    hash = HASH_LIST(HASH_LIST(HASH_LIST(hash, frame->mirrors), frame->box_occluders), frame->sprites);
    hash = HASH_LIST(hash, frame->shock_waves);
    EACH(text, frame->texts) hash = HASH_BEFORE(hash, text, glyphs);
    hash = HASH_VALUE(HASH_VALUE(HASH_VALUE(hash, frame->motion), frame->bounds), frame->wind);
    return HASH_VALUE(HASH_VALUE(HASH_VALUE(hash, frame->fog), frame->environment), frame->post);
}

bool frame_depends_on_time(const frame *frame) {
    bool windy = length2(frame->wind) > 0;
    EACH(item, frame->items)
        if (windy && item->mesh->sway) return true;
    const frame_sky *sky = &frame->environment.sky;
    return (windy && frame->grasses.count > 0) || frame->waters.count > 0 || (sky->clear && sky->clouds.cover > 0);
}
