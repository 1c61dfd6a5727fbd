#include "base/map.h"

#include "base/hash.h"
#include "base/memory.h"

#include <assert.h>

struct map_slot {
    uint64_t key;
    void *value;
};

static struct map_slot *slot_for(const map *table, uint64_t key) {
    size_t mask = table->capacity - 1, index = hash_mix(0, key) & mask;
    while (table->slots[index].value && table->slots[index].key != key) index = (index + 1) & mask;
    return &table->slots[index];
}

static void rebuild(map *table, size_t capacity) {
    assert((capacity & (capacity - 1)) == 0 && table->count < capacity);
    map old = *table;
    table->slots = allocate(capacity, sizeof *table->slots);
    table->capacity = capacity;
    for (size_t i = 0; i < old.capacity; i++)
        if (old.slots[i].value) *slot_for(table, old.slots[i].key) = old.slots[i];
    free(old.slots);
}

void *map_get(const map *table, uint64_t key) { return table->count ? slot_for(table, key)->value : NULL; }

void *map_add(map *table, uint64_t key, void *value) {
    assert(value != NULL);
    if (2 * ++table->count > table->capacity) rebuild(table, table->capacity ? 2 * table->capacity : 16);
    *slot_for(table, key) = (struct map_slot){key, value};
    return value;
}

void map_sweep(map *table, bool (*drop)(void *value)) {
    size_t before = table->count;
    for (size_t i = 0; i < table->capacity; i++) {
        if (!table->slots[i].value || !drop(table->slots[i].value)) continue;
        table->slots[i].value = NULL;
        table->count--;
    }
    if (table->count != before) rebuild(table, table->capacity); // The gaps would cut probe sequences short.
}

void map_free(map *table, void (*destroy)(void *value)) {
    for (size_t i = 0; destroy && i < table->capacity; i++)
        if (table->slots[i].value) destroy(table->slots[i].value);
    free(table->slots);
    *table = (map){0};
}
