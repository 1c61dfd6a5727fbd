// A value that changes with time: {"keys": [[time, value], ...], "smooth": false, "loop": false}.
#pragma once

#include "base/maths.h"

typedef struct track_key {
    double time;
    float3 value;
} track_key;

typedef struct track {
    float *target; ///< The `width` floats that it drives.
    int width;
    float min, max;  ///< A smooth track may overshoot its keys, but not these.
    track_key *keys; ///< At least one, with times that never decrease.
    size_t key_count;
    bool smooth, loop;
} track;

void track_apply(const track *keyed, double time);
