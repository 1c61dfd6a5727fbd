#include "scene/property/property.h"

#include "base/hash.h"
#include "scene/property/packed.h"
#include <assert.h>

const property *property_find(const property_table *table, const char *name) {
    EACH_ROW(row, table)
        if (strcmp(row->name, name) == 0) return row;
    return NULL;
}

void properties_reset(const property_table *table, void *values) {
    EACH_ROW(row, table) {
        assert(row->offset < table->size && (row->width <= 3 || row->kind >= PROPERTY_POINTS));
        assert(row->kind != PROPERTY_CHOICE || row->choices);
        assert((row->kind != PROPERTY_SECTION && row->kind != PROPERTY_LIST) || row->table);
        void *field = (char *)values + row->offset;
        if (row->kind == PROPERTY_BOOL) *(bool *)field = row->initial[0] != 0;
        if (row->kind == PROPERTY_INT || row->kind == PROPERTY_CHOICE) *(int *)field = (int)row->initial[0];
        if (row->kind == PROPERTY_NUMBERS || row->kind == PROPERTY_COLOR)
            memcpy(field, row->initial, sizeof(float) * row->width);
        if (row->kind == PROPERTY_SECTION || (row->kind == PROPERTY_CUSTOM && row->table))
            properties_reset(row->table, field);
    }
}

static uint64_t hash_array(uint64_t hash, const packed_array *array) {
    const size_t size = array->count * (size_t)array->stride * sizeof(float);
    return hash_bytes(hash_mix(hash, 2 * array->count + array->integers), array->items, size);
}

static uint64_t hash_field(uint64_t hash, const property *row, const void *field) {
    const value_list *list = field;
    switch (row->kind) {
    case PROPERTY_BOOL: return hash_mix(hash, *(const bool *)field);
    case PROPERTY_INT:
    case PROPERTY_CHOICE: return hash_bytes(hash, field, sizeof(int));
    case PROPERTY_NUMBERS:
    case PROPERTY_COLOR: return hash_bytes(hash, field, sizeof(float) * row->width);
    case PROPERTY_TEXT:
    case PROPERTY_FILE: return hash_text(hash_mix(hash, 1), *(char *const *)field ? *(char *const *)field : "");
    case PROPERTY_SECTION: return properties_hash(hash_mix(hash, *(const bool *)field), row->table, field);
    case PROPERTY_LIST:
        for (size_t i = 0; i < list->count; i++)
            hash = properties_hash(hash, row->table, (char *)list->items + i * row->table->size);
        return hash_mix(hash, list->count);
    case PROPERTY_POINTS:
        return hash_bytes(hash_mix(hash, list->count), list->items, list->count * sizeof(float) * row->width);
    case PROPERTY_ARRAY: return hash_array(hash, field);
    case PROPERTY_JSON: return hash_text(hash, json_object_to_json_string(*(json_object *const *)field));
    default: return hash;
    }
}

uint64_t properties_hash(uint64_t hash, const property_table *table, const void *values) {
    EACH_ROW(row, table)
        if (row->fixed) hash = hash_field(hash, row, (const char *)values + row->offset);
    return hash;
}
