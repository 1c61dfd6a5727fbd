// Reads a numeric property that is written as keyframes.
#pragma once

#include "scene/property/reader.h"

typedef struct track_values {
    json_object *keys;
    bool smooth, loop;
} track_values;

extern const property_table track_table;

/// Adds a track that drives `numbers` to the reader's store, and sets them to its value at time 0.
bool read_track(reader *in, const property *row, track_values values, float *numbers);
