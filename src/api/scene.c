#include "api/api.h"

#include "scene/describe.h"

#include <stdio.h>

const char *dio_version(void) { return DIORAMA_VERSION; }

bool api_outcome(bool ok, const report *out, dio_error *error) {
    if (!ok && error) snprintf(error->message, sizeof error->message, "%s", out->error);
    return ok;
}

dio_scene *dio_scene_load(const char *input, const dio_load_options *options, dio_error *error) {
    dio_load_options chosen = options ? *options : (dio_load_options){0};
    report out = {.strict = chosen.strict, .on_warning = chosen.on_warning, .user = chosen.user};
    scene *world = scene_load(input, chosen.overrides, chosen.override_count, &out);
    if (!api_outcome(world != NULL, &out, error)) return NULL;
    dio_scene *handle = NEW(dio_scene);
    handle->contents = world;
    return handle;
}

void dio_scene_destroy(dio_scene *world) {
    if (!world) return;
    scene_destroy(world->contents);
    json_object_put(world->description);
    free(world);
}

bool dio_scene_set_time(dio_scene *world, double seconds, dio_error *error) {
    report out = {0};
    return api_outcome(scene_set_time(world->contents, seconds, &out), &out, error);
}

const char *dio_scene_describe(dio_scene *world) {
    json_object_put(world->description);
    world->description = scene_describe(world->contents);
    return json_object_to_json_string_ext(world->description, JSON_C_TO_STRING_SPACED | JSON_C_TO_STRING_NOSLASHESCAPE);
}
