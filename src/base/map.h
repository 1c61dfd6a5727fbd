// An open-addressing hash map from 64-bit keys to pointers. All zeros is empty.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct map {
    struct map_slot *slots;
    size_t count, capacity;
} map;

/// Null if the key is absent.
void *map_get(const map *map, uint64_t key);
/// `value` is not null, and `key` is not present yet. Returns `value`.
void *map_add(map *map, uint64_t key, void *value);
/// `key` is present.
void map_remove(map *map, uint64_t key);
/// Removes the values for which `drop` returns true. It frees them itself.
void map_sweep(map *map, bool (*drop)(void *value));
void map_free(map *map, void (*destroy)(void *value));
