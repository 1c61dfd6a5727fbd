// Replays, and what `info` says along the way.
#pragma once

#include "support/pictures.h"

#define FLOOR "{'type': 'plane', 'size': 2000}"

/// `events` is a replay without its brackets. Returns `world`.
static inline dio_scene *playing(dio_scene *scene, const char *events) {
    dio_error error;
    REQUIRE(dio_scene_load_inputs(scene, scratch_json("inputs.json", "[%s]", events), &error), "%s", error.message);
    return scene;
}

static inline json_object *entry_at(dio_scene *scene, double seconds, const char *name) {
    return info_object(info_of(at_time(scene, seconds)), name);
}

static inline float3 place_at(dio_scene *scene, double seconds, const char *name) {
    return vector_at(entry_at(scene, seconds, name), "position");
}

static inline float3 eye_at(dio_scene *scene, double seconds) {
    return scene_camera(at_time(scene, seconds)->contents, 16.0f / 9).pose.column[3].xyz;
}

static inline float3 gaze_at(dio_scene *scene, double seconds) {
    return vector_at(json_member(info_of(at_time(scene, seconds)), "camera"), "direction");
}
