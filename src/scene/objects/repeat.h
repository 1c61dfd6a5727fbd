// The `repeat` key: instances of an object in rows, rings and grids.
#pragma once

#include "base/random.h"
#include "scene/property/property.h"

enum { OBJECT_MAX_INSTANCES = 1 << 20 };

extern const property_table repeat_table;

/// Whether all its `matrices` are affine.
bool repeat_check(value_list list, report *report);
/// How many instances a list of repeats makes. A double holds any product of counts.
double repeat_count(value_list list);
/// Whether the instances vary at random.
bool repeat_jitters(value_list list);
/// From one instance's space to its parent's, given the object's own transform. `copy` counts through all
/// combinations of the repeats.
matrix repeat_transform(value_list list, matrix local, size_t copy, random_stream *random);
