// Where the elements, records and fields of a PLY file lie.
#pragma once

#include "formats/assimp/span.h"

typedef struct ply_property {
    span statement, type, name;
    size_t count_size, size; ///< In bytes. The first is 0 unless it is a list.
} ply_property;

typedef struct ply_element {
    span name, body;
    size_t count;
    ARRAY(ply_property) properties;
} ply_element;

typedef struct ply_layout {
    bool is_text, big_endian;
    span image; ///< The comment that names one, if any.
    ARRAY(ply_element) elements;
} ply_layout;

/// One property's values in one record.
typedef struct ply_field {
    span values;
    size_t count;
} ply_field;

enum { PLY_MAX_PROPERTIES = 256 };

/// Fails unless the file holds all that its header promises. Release `layout` either way.
bool ply_layout_read(span file, ply_layout *layout, report *report);
void ply_layout_release(ply_layout *layout);

/// Takes one record from `rest`, and gives a field for each property. Empty if it is not whole.
span ply_next_record(span *rest, const ply_layout *layout, const ply_element *element, ply_field *fields);
/// Takes one of a field's values.
span ply_next_value(span *values, const ply_layout *layout, size_t size);
/// SIZE_MAX if it is not a whole number.
size_t ply_whole_number(span value, const ply_layout *layout);
