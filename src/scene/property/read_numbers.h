// The numeric kinds of property: numbers, vectors, colours, and lists of points.
#pragma once

#include "scene/property/reader.h"

bool check_length(reader *in, const property *row, size_t length);
bool read_integer(reader *in, const property *row, json_object *value, int *integer);
bool read_numbers(reader *in, const property *row, json_object *value, float *numbers);
/// 4 rows of 4, or all 16 in one list.
bool read_matrix_rows(reader *in, json_object *value, float numbers[16]);
bool read_points(reader *in, const property *row, json_object *value, value_list *points);
