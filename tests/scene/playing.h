// Replays, and what `info` says along the way.
#pragma once

#include "support/pictures.h"

#define FLOOR "{'type': 'plane', 'size': 2000}"

/// `events` is a replay without its brackets. Returns `world`.
static inline dio_scene *playing(dio_scene *world, const char *events) {
    dio_error error;
    REQUIRE(dio_scene_load_inputs(world, scratch_json("inputs.json", "[%s]", events), &error), "%s", error.message);
    return world;
}

static inline json_object *entry_at(dio_scene *world, double seconds, const char *name) {
    return info_object(info_of(at_time(world, seconds)), name);
}

static inline float3 place_at(dio_scene *world, double seconds, const char *name) {
    return vector_at(entry_at(world, seconds, name), "position");
}

static inline float3 eye_at(dio_scene *world, double seconds) {
    return scene_camera(at_time(world, seconds)->contents, 16.0f / 9).pose.column[3].xyz;
}

static inline float3 gaze_at(dio_scene *world, double seconds) {
    return vector_at(json_member(info_of(at_time(world, seconds)), "camera"), "direction");
}
