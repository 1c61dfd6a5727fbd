// Finds an index by its name in constant time, in json-c's hash table.
#pragma once

#include "base/json.h"

/// All zeros is empty.
typedef struct name_table {
    json_object *entries;
} name_table;

/// -1 if the name is not there.
static inline int name_table_find(const name_table *table, const char *name) {
    const json_object *entry = json_member(table->entries, name);
    return entry ? json_object_get_int(entry) : -1;
}

static inline void name_table_set(name_table *table, const char *name, int index) {
    if (!table->entries) table->entries = json_object_new_object();
    json_object_object_add(table->entries, name, json_object_new_int(index));
}

static inline void name_table_release(name_table *table) { json_object_put(table->entries); }
