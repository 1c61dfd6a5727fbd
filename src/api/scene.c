#include "api/api.h"

#include "base/file.h"
#include "base/file_log.h"
#include "base/hash.h"
#include "scene/describe.h"
#include "scene/load/change.h"
#include "scene/load/override.h"

#include <stdio.h>
#include <string.h>

const char *dio_version(void) { return DIORAMA_VERSION; }

bool api_outcome(bool ok, const report *out, dio_error *error) {
    if (!ok && error) snprintf(error->message, sizeof error->message, "%s", out->error);
    return ok;
}

void api_blame_null(const char *function, const char *argument, dio_error *error) {
    if (error) snprintf(error->message, sizeof error->message, "%s: `%s` is null", function, argument);
}

// A change reads the whole document again, which would repeat all its warnings.
static void warn_once(const char *message, void *user) {
    dio_scene *world = user;
    uint64_t key = hash_text(0, message);
    if (!world->on_warning || map_get(&world->warnings_given, key)) return;
    map_add(&world->warnings_given, key, world);
    world->on_warning(message, world->user);
}

// Steps are many, and most are small.
static void tell_progress(float share, void *user) {
    dio_scene *world = user;
    share = floorf(share * 100 + 1e-3f) / 100;
    if (share == world->progress || (share < world->progress && share > 0)) return;
    world->progress = share;
    world->on_progress(share, world->user);
}

bool api_check_overrides(const char *const *overrides, size_t count, dio_error *error) {
    for (size_t i = 0; i < count; i++)
        if (!overrides || !overrides[i]) {
            report out = {0};
            return api_outcome(FAIL(&out, "override %zu of %zu is null", i, count), &out, error);
        }
    return true;
}

static scene *scene_from_json(const file_access *files, const char *json, const char *const *overrides,
                              size_t override_count, report *out) {
    static const char name[] = "<scene>";
    json_object *document = json_parse((const uint8_t *)json, strlen(json), out);
    if (!document) report_prefix(out, "%s", name);
    return scene_create(files, name, document, overrides, override_count, out);
}

static dio_scene *open_scene(scene *(*read)(const file_access *, const char *, const char *const *, size_t, report *),
                             const char *source, const char *folder, const dio_load_options *options,
                             dio_progress *on_progress, dio_error *error) {
    dio_load_options chosen = options ? *options : (dio_load_options){0};
    if (!api_check_overrides(chosen.overrides, chosen.override_count, error)) return NULL;
    dio_scene *world = NEW(dio_scene);
    world->on_warning = chosen.on_warning;
    world->on_progress = on_progress;
    world->progress = -1;
    world->user = chosen.user;
    report out = {.strict = chosen.strict,
                  .on_warning = warn_once,
                  .user = world,
                  .on_progress = on_progress ? tell_progress : NULL};
    world->files.log = file_log_create();
    world->usual_report = out;
    if (!folder || file_access_confine(&world->files, folder, &out))
        world->contents = read(&world->files, source, chosen.overrides, chosen.override_count, &out);
    if (api_outcome(world->contents != NULL, &out, error)) return world;
    dio_scene_destroy(world);
    return NULL;
}

dio_scene *dio_scene_load(const char *input, const dio_load_options *options, dio_error *error) {
    return GIVEN(input) ? open_scene(scene_load, input, NULL, options, NULL, error) : NULL;
}

dio_scene *dio_scene_create(const char *json, const dio_load_options *options, dio_error *error) {
    return open_scene(scene_from_json, json ? json : "{}", NULL, options, NULL, error);
}

dio_scene *dio_scene_load_confined(const char *folder, const char *input, const dio_load_options *options,
                                   dio_error *error) {
    return GIVEN(folder) && GIVEN(input) ? open_scene(scene_load, input, folder, options, NULL, error) : NULL;
}

dio_scene *dio_scene_create_confined(const char *folder, const char *json, const dio_load_options *options,
                                     dio_error *error) {
    return GIVEN(folder) ? open_scene(scene_from_json, json ? json : "{}", folder, options, NULL, error) : NULL;
}

dio_scene *dio_scene_load_with_progress(const char *folder, const char *input, const dio_load_options *options,
                                        dio_progress *on_progress, dio_error *error) {
    return GIVEN(input) ? open_scene(scene_load, input, folder, options, on_progress, error) : NULL;
}

void dio_scene_destroy(dio_scene *world) {
    if (!world) return;
    scene_destroy(world->contents);
    json_object_put(world->answer);
    map_free(&world->warnings_given, NULL);
    map_free(&world->typed_texts, NULL);
    file_log_destroy(world->files.log);
    free(world->files.root);
    free(world);
}

bool dio_scene_set_time(dio_scene *world, double seconds, dio_error *error) {
    if (!GIVEN(world)) return false;
    report out = world->usual_report;
    return api_outcome(scene_set_time(world->contents, seconds, &out), &out, error);
}

double dio_scene_time(const dio_scene *world) { return world ? world->contents->simulation.time : 0; }

const char *api_answer(dio_scene *world, json_object *value) {
    json_object_put(world->answer);
    world->answer = value;
    return json_object_to_json_string_ext(value, JSON_C_TO_STRING_SPACED | JSON_C_TO_STRING_NOSLASHESCAPE);
}

const char *dio_scene_describe(dio_scene *world) {
    if (!world) return NULL;
    return api_answer(world, scene_describe(world->contents));
}

bool dio_scene_set(dio_scene *world, const char *path, const char *value, dio_error *error) {
    if (!GIVEN(world) || !GIVEN(path) || !GIVEN(value)) return false;
    report out = world->usual_report;
    json_object *parsed = override_parse_value(value);
    bool ok = scene_set(world->contents, path, parsed, &out);
    json_object_put(parsed);
    return api_outcome(ok, &out, error);
}

const char *dio_scene_get(dio_scene *world, const char *path, dio_error *error) {
    if (!GIVEN(world) || !GIVEN(path)) return NULL;
    report out = {0};
    json_object *value = NULL;
    return api_outcome(scene_get(world->contents, path, &value, &out), &out, error) ? api_answer(world, value) : NULL;
}

bool dio_scene_load_inputs(dio_scene *world, const char *path, dio_error *error) {
    if (!GIVEN(world) || !GIVEN(path)) return false;
    report out = world->usual_report;
    return api_outcome(scene_load_inputs(world->contents, path, &out), &out, error);
}

bool dio_scene_press(dio_scene *world, const char *key, dio_error *error) {
    if (!GIVEN(world) || !GIVEN(key)) return false;
    report out = world->usual_report;
    return api_outcome(scene_press(world->contents, key, true, &out), &out, error);
}

bool dio_scene_release(dio_scene *world, const char *key, dio_error *error) {
    if (!GIVEN(world) || !GIVEN(key)) return false;
    report out = world->usual_report;
    return api_outcome(scene_press(world->contents, key, false, &out), &out, error);
}

bool dio_scene_send(dio_scene *world, const char *command, const char *to, dio_error *error) {
    if (!GIVEN(world) || !GIVEN(command) || !GIVEN(to)) return false;
    report out = world->usual_report;
    return api_outcome(scene_send(world->contents, to, command, &out), &out, error);
}

static bool move_camera(dio_scene *world, const char *key, json_object *value, dio_error *error) {
    report out = world->usual_report;
    return api_outcome(scene_move_camera(world->contents, key, value, &out), &out, error);
}

static json_object *pair(float first, float second) {
    json_object *list = json_object_new_array_ext(2);
    json_object_array_add(list, json_object_new_double(first));
    json_object_array_add(list, json_object_new_double(second));
    return list;
}

bool dio_scene_look(dio_scene *world, float right, float up, dio_error *error) {
    if (!GIVEN(world)) return false;
    return move_camera(world, "look", pair(right, up), error);
}

bool dio_scene_pan(dio_scene *world, float right, float up, dio_error *error) {
    if (!GIVEN(world)) return false;
    return move_camera(world, "pan", pair(right, up), error);
}

bool dio_scene_zoom(dio_scene *world, float factor, dio_error *error) {
    if (!GIVEN(world)) return false;
    return move_camera(world, "zoom", json_object_new_double(factor), error);
}

bool dio_scene_fit(dio_scene *world, const char *name, dio_error *error) {
    if (!GIVEN(world)) return false;
    return move_camera(world, "fit", name ? json_object_new_string(name) : json_object_new_boolean(true), error);
}
