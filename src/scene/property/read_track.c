#include "scene/property/read_track.h"

#include "scene/property/read_numbers.h"

static const property track_rows[] = {
    JSON(track_values, keys, .form = "list of [time, value]", .absent = "required",
         .help = "The keyframes, in order of time"),
    BOOL(track_values, smooth, .help = "Curves through the keyframes, with Catmull-Rom interpolation"),
    BOOL(track_values, loop, .help = "Repeats from the first keyframe's time to the last's"),
};

const property_table track_table = {ROWS(track_values, track_rows)};

static bool read_keyframe(reader *in, const property *row, json_object *pair, double earliest, keyframe *key) {
    if (json_count(pair) != 2 || !json_number(json_object_array_get_idx(pair, 0), &key->time) || fabs(key->time) > ANY)
        return READ_FAIL(in, "expected [time, value], not %s", json_brief(pair));
    if (key->time < earliest) return READ_FAIL(in, "time %g comes before the previous key's", key->time);
    return read_numbers(in, row, json_object_array_get_idx(pair, 1), key->value.at);
}

bool read_track(reader *in, const property *row, track_values values, float *numbers) {
    size_t count = json_count(values.keys), outer_mark = reader_enter_key(in, "keys");
    if (count == 0) return READ_FAIL(in, "expected [[time, value], ...], not %s", json_brief(values.keys));
    keyframe *keys = store_keep(in->store, allocate(count, sizeof *keys));
    for (size_t i = 0; i < count; i++) {
        size_t mark = reader_enter_index(in, i);
        if (!read_keyframe(in, row, json_object_array_get_idx(values.keys, i), i ? keys[i - 1].time : -INFINITY,
                           &keys[i]))
            return false;
        reader_leave(in, mark);
    }
    reader_leave(in, outer_mark);
    track animated = {numbers,           row->width, row->positive ? maxf(row->min, 1e-6f) : row->min,
                      property_max(row), keys,       count,
                      values.smooth,     values.loop};
    track_apply(&animated, 0);
    PUSH(in->store->tracks, animated);
    return true;
}
