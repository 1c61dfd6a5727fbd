#include "scene/property/track.h"

#include <assert.h>

// The Catmull-Rom tangent, for uneven times. An open track starts and ends at rest; a loop carries its speed across the
// seam.
static float3 velocity_at(const track *animated, size_t index) {
    const keyframe *keys = animated->keys;
    size_t last = animated->key_count - 1;
    if ((index == 0 || index == last) && !animated->loop) return splat3(0);
    size_t into = index > 0 ? index : last, out_of = index < last ? index : 0;
    double span = keys[into].time - keys[into - 1].time + keys[out_of + 1].time - keys[out_of].time;
    float3 change =
        add3(sub3(keys[into].value, keys[into - 1].value), sub3(keys[out_of + 1].value, keys[out_of].value));
    return span > 0 ? scale3(change, (float)(1 / span)) : splat3(0);
}

static float3 value_at(const track *animated, double time) {
    const keyframe *keys = animated->keys;
    size_t low = 0, high = animated->key_count - 1;
    double period = keys[high].time - keys[0].time;
    if (animated->loop && period > 0) time -= period * floor((time - keys[0].time) / period);
    if (time >= keys[high].time) return keys[high].value;
    if (time < keys[0].time) return keys[0].value;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(keys[middle].time <= time ? &low : &high) = middle;
    }
    double span = keys[high].time - keys[low].time;
    float t = (float)((time - keys[low].time) / span);
    if (!animated->smooth) return mix3(keys[low].value, keys[high].value, t);
    float3 value = mix3(keys[low].value, keys[high].value, t * t * (3 - 2 * t));
    value = add_scaled3(value, velocity_at(animated, low), (float)span * t * square(1 - t));
    return add_scaled3(value, velocity_at(animated, high), (float)span * t * t * (t - 1));
}

void track_apply(const track *animated, double time) {
    assert(animated->key_count > 0 && animated->width <= 3);
    float3 value = value_at(animated, time);
    for (int i = 0; i < animated->width; i++) animated->target[i] = clampf(value.at[i], animated->min, animated->max);
}

bool is_track(const json_object *value) { return json_member(value, "keys") != NULL; }

bool has_tracks(json_object *section) {
    if (!json_object_is_type(section, json_type_object)) return false;
    json_object_object_foreach(section, key, value)
        if (key && is_track(value)) return true;
    return false;
}
