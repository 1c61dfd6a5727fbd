// Reads JSON into the structs that property tables describe.
#pragma once

#include "scene/property/reader.h"

bool read_property(reader *in, const property *row, json_object *value, void *field);

/// Resets `values`, then reads every member of `value`. An unknown key is a warning.
bool read_properties(reader *in, const property_table *table, json_object *value, void *values);

/// One JSON object whose keys fill several structs.
typedef struct property_target {
    const property_table *table;
    void *values;
} property_target;

bool read_properties_into(reader *in, json_object *value, const property_target *targets, size_t target_count);

/// Marks the texts in `value` as typed on a command line, where a path is tried from the working folder first.
void mark_as_typed(json_object *value);
bool is_typed(json_object *text);
/// A new reference to a text that is moved into another file's JSON. As a file name it still counts from `path`.
json_object *text_from_file(json_object *text, const char *path);

/// NAME if the path is "memory:NAME", which stands for a texture that the caller gave. Otherwise null.
const char *memory_name(const char *path);
