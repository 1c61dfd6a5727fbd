#include "render/screen_fingerprint.h"

#include "base/hash.h"

#define HASH_ITEMS(hash, array) hash_bytes(hash, (array).items, (array).count * sizeof *(array).items)
/// For a struct whose padding all follows `member`.
#define HASH_BEFORE(hash, pointer, member) hash_bytes(hash, pointer, offsetof(__typeof__(*(pointer)), member))

// What shaders move by the clock alone.
static bool stirs(const frame *contents) {
    bool windy = length2(contents->wind) > 0;
    EACH(item, contents->items)
        if (windy && item->mesh->sway) return true;
    const frame_sky *sky = &contents->environment.sky;
    return (windy && contents->grasses.count > 0) || contents->waters.count > 0 ||
           (sky->clear && sky->clouds.cover > 0);
}

static uint64_t hash_surfaces(uint64_t hash, const frame *contents) {
    const material *last = NULL;
    EACH(item, contents->items) {
        hash = hash_mix(HASH_BEFORE(hash, item, bounds), 2 * (uint64_t)item->mesh->revision + item->casts_shadow);
        if (item->material != last) hash = hash_mix(hash, material_hash(last = item->material));
    }
    EACH(land, contents->terrains)
        hash = hash_mix(HASH_VALUE(HASH_VALUE(hash, land->transform), land->wet_height), material_hash(land->material));
    EACH(lawn, contents->grasses) hash = hash_mix(HASH_VALUE(hash, *lawn->options), material_hash(lawn->material));
    return HASH_ITEMS(HASH_ITEMS(HASH_ITEMS(hash, contents->waters), contents->mirrors), contents->sprites);
}

static uint64_t hash_light(uint64_t hash, const frame *contents) {
    EACH(sun, contents->suns) hash = HASH_BEFORE(hash, sun, steady);
    EACH(lamp, contents->lamps) hash = HASH_BEFORE(hash, lamp, steady);
    EACH(probe, contents->probes) hash = HASH_BEFORE(hash, probe, live);
    return HASH_VALUE(HASH_VALUE(hash, contents->environment), contents->fog);
}

uint64_t frame_fingerprint(const frame *contents, const camera *lens) {
    uint64_t hash = hash_light(hash_surfaces(HASH_VALUE(contents->edition, *lens), contents), contents);
    hash = HASH_ITEMS(HASH_VALUE(HASH_VALUE(hash, contents->post), contents->motion), contents->shock_waves);
    hash = hash_text(HASH_VALUE(hash, contents->wind), contents->caption);
    return stirs(contents) ? HASH_VALUE(hash, contents->time) : hash;
}
