// Long lists of numbers that stay packed in memory. In JSON such a list is one leaf, which prints as the whole list.
#pragma once

#include "base/json.h"
#include "mesh/mesh.h"

/// `count` rows of `width` numbers. It starts as a value_list does.
typedef struct packed_array {
    const void *items;
    size_t count;
    int width, stride; ///< The stride counts numbers from one row to the next.
    bool integers;     ///< They are uint32_t, not floats.
    mesh *owner;       ///< The mesh whose array this is, or null.
} packed_array;

static inline double packed_number(const packed_array *array, size_t row, int column) {
    const size_t at = row * (size_t)array->stride + (size_t)column;
    if (array->integers) return ((const uint32_t *)array->items)[at];
    return ((const float *)array->items)[at];
}

/// Retains the owner. If there is none it takes over the items, which are from malloc.
json_object *packed_to_json(packed_array array);
/// Null for any other value.
const packed_array *json_packed(json_object *value);
/// The same numbers as ordinary lists.
json_object *packed_expand(const packed_array *array);

/// These print with the fewest digits that read back as the same floats.
json_object *float_to_json(float number);
/// A list, or one number alone.
json_object *floats_to_json(const float *numbers, size_t count);
