#include "frame/frame.h"

#include "base/hash.h"

// clang-format off
#define FRAME_LISTS(DO) \
    DO(items) DO(suns) DO(lamps) DO(terrains) DO(grasses) DO(waters) DO(mirrors) DO(probes) DO(sprites) DO(voices) \
    DO(shock_waves) DO(undersides)
// clang-format on

void frame_clear(frame *contents) {
#define EMPTY(list) contents->list.count = 0;
    FRAME_LISTS(EMPTY)
    contents->bounds = box_empty();
    contents->motion = (frame_motion){.sharp = box_empty()};
    contents->caption[0] = 0;
    contents->overflowed = false;
}

void frame_free(frame *contents) {
#define FREE(list) free(contents->list.items);
    FRAME_LISTS(FREE)
}

void frame_add_item(frame *contents, frame_item item) {
    item.bounds = box_transform(item.mesh->bounds, &item.transform);
    if (!isfinite(box_radius(item.bounds))) return; // Empty, or scaled beyond what floats hold.
    contents->overflowed |= contents->items.count == FRAME_MAX_ITEMS;
    if (contents->overflowed) return;
    contents->bounds = box_union(contents->bounds, item.bounds);
    uint64_t seed = item.moves ? item.id : HASH_VALUE(item.id, item.transform.column[3]);
    item.random = (float)(hash_mix(seed, 0) >> 40) * 0x1p-24f;
    PUSH(contents->items, item);
}

void frame_add_light(frame *contents, light source, const matrix *transform) {
    source.position = transform_point(transform, source.position);
    source.direction = normalize3(transform_direction(transform, source.direction));
    if (!(length3(source.direction) > 0)) source.direction = f3(0, -1, 0);
    if (source.halo > 0) // By the square root, so that it suits a candle and a floodlight alike.
        PUSH(contents->sprites, (frame_sprite){.position = source.position,
                                               .size = source.halo,
                                               .color = scale3(source.color, 0.08f * sqrtf(source.intensity)),
                                               .opacity = 1,
                                               .shape = SPRITE_HALO,
                                               .additive = true});
    if (source.kind == LIGHT_SUN && contents->suns.count < FRAME_MAX_SUNS) {
        PUSH(contents->suns, source);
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
    contents->overflowed |= contents->lamps.count == FRAME_MAX_LIGHTS;
    if (!contents->overflowed) PUSH(contents->lamps, source);
}
