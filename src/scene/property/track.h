// Keyframe animation of a property: {"keys": [[time, value], ...], "smooth": false, "loop": false}.
#pragma once

#include "base/json.h"
#include "base/maths.h"

typedef struct keyframe {
    double time;
    float3 value;
} keyframe;

typedef struct track {
    float *target; ///< The `width` floats that it drives.
    int width;
    float min, max; ///< A smooth track may overshoot its keys, but not these.
    keyframe *keys; ///< At least one, with times that never decrease.
    size_t key_count;
    bool smooth, loop;
} track;

void track_apply(const track *animated, double time);

/// Whether the JSON value is written as keyframes.
bool is_track(const json_object *value);

/// Whether any member of a JSON object is a track.
bool has_tracks(json_object *section);
