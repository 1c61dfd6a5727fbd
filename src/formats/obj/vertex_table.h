// Finds the corners of faces that can share one vertex.
#pragma once

#include "base/memory.h"

#define NO_INDEX UINT32_MAX

typedef struct vertex_key {
    uint32_t position, uv, normal, batch;
} vertex_key;

typedef struct vertex_entry {
    vertex_key key;
    uint32_t number;  ///< The caller's.
    uint32_t earlier; ///< One more than the index of the previous entry at this position, or 0.
} vertex_entry;

/// All zeros is empty. It is keyed by position rather than by a hash, because faces that follow each other in a
/// file mostly use positions that do, which suits the cache.
typedef struct vertex_table {
    ARRAY(vertex_entry) entries;
    ARRAY(uint32_t) latest; ///< For each position, as `earlier`.
} vertex_table;

/// The key's number. A new key takes `*next_number`, which then goes up. NO_INDEX on failure.
uint32_t vertex_table_number(vertex_table *table, const vertex_key *key, uint32_t *next_number, report *report);
void vertex_table_release(vertex_table *table);
