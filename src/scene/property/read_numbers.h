// The numeric kinds of property: numbers, vectors, colours, lists of points, and tracks of them.
#pragma once

#include "scene/property/reader.h"

bool is_track(const json_object *value);
/// Whether any member of an object is one.
bool has_tracks(json_object *section);
bool check_length(reader *in, const property *row, size_t length);
bool read_integer(reader *in, const property *row, json_object *value, int *integer);
bool read_numbers_or_track(reader *in, const property *row, json_object *value, float *numbers);
bool read_points(reader *in, const property *row, json_object *value, value_list *points);
