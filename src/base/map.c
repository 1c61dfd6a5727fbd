#include "base/map.h"

#include "base/hash.h"
#include "base/memory.h"

#include <assert.h>

struct map_slot {
    uint64_t key;
    void *value;
};

static struct map_slot *slot_for(const map *map, uint64_t key) {
    size_t mask = map->capacity - 1, index = hash_mix(0, key) & mask;
    while (map->slots[index].value && map->slots[index].key != key) index = (index + 1) & mask;
    return &map->slots[index];
}

static void rebuild(map *map, size_t capacity) {
    assert((capacity & (capacity - 1)) == 0 && map->count < capacity);
    struct map old = *map;
    map->slots = allocate(capacity, sizeof *map->slots);
    map->capacity = capacity;
    for (size_t i = 0; i < old.capacity; i++)
        if (old.slots[i].value) *slot_for(map, old.slots[i].key) = old.slots[i];
    free(old.slots);
}

void *map_get(const map *map, uint64_t key) { return map->count ? slot_for(map, key)->value : NULL; }

void *map_add(map *map, uint64_t key, void *value) {
    assert(value != NULL);
    if (2 * ++map->count > map->capacity) rebuild(map, map->capacity ? 2 * map->capacity : 16);
    *slot_for(map, key) = (struct map_slot){key, value};
    return value;
}

void map_remove(map *map, uint64_t key) {
    struct map_slot *slot = slot_for(map, key);
    assert(slot->value);
    slot->value = NULL;
    map->count--;
    // The gap would cut short the probe sequences of the entries after it, so those are put in again.
    const size_t mask = map->capacity - 1;
    for (size_t i = (size_t)(slot - map->slots + 1) & mask; map->slots[i].value; i = (i + 1) & mask) {
        const struct map_slot moved = map->slots[i];
        map->slots[i].value = NULL;
        *slot_for(map, moved.key) = moved;
    }
}

void map_sweep(map *map, bool (*drop)(void *value)) {
    size_t before = map->count;
    for (size_t i = 0; i < map->capacity; i++) {
        if (!map->slots[i].value || !drop(map->slots[i].value)) continue;
        map->slots[i].value = NULL;
        map->count--;
    }
    if (map->count != before) rebuild(map, map->capacity); // The gaps would cut probe sequences short.
}

void map_free(map *map, void (*destroy)(void *value)) {
    for (size_t i = 0; destroy && i < map->capacity; i++)
        if (map->slots[i].value) destroy(map->slots[i].value);
    free(map->slots);
    *map = (struct map){0};
}
