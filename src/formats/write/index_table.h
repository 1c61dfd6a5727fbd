// Numbers things in the order in which they first appear.
#pragma once

#include "base/map.h"
#include "base/memory.h"

/// All zeros is empty.
typedef struct index_table {
    map indices;
} index_table;

/// Sets the key's index, and returns whether the key is new.
static inline bool index_table_add(index_table *table, uint64_t key, size_t *index) {
    const size_t *known = map_get(&table->indices, key);
    *index = known ? *known : table->indices.count;
    if (!known) map_add(&table->indices, key, copy_bytes(index, sizeof *index));
    return !known;
}

static inline void index_table_free(index_table *table) { map_free(&table->indices, free); }
