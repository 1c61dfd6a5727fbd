#include "api/api.h"

#include "base/file.h"
#include "base/file_log.h"
#include "base/hash.h"
#include "formats/model_file.h"
#include "formats/sniff.h"
#include "scene/describe.h"
#include "scene/load/load.h"
#include "scene/sim/inputs.h"
#include "scene/sim/playback.h"

#include <stdio.h>
#include <string.h>

const char *dio_version(void) { return DIORAMA_VERSION; }

bool api_outcome(bool ok, const report *report, dio_error *error) {
    if (!ok && error) snprintf(error->message, sizeof error->message, "%s", report->error);
    return ok;
}

void api_blame_null(const char *function, const char *argument, dio_error *error) {
    if (error) snprintf(error->message, sizeof error->message, "%s: `%s` is null", function, argument);
}

bool api_settle(const dio_scene *scene, dio_error *error) {
    if (!scene->contents->stale.frame) return true;
    report report = scene->usual_report;
    return api_outcome(scene_settle(scene->contents, &report), &report, error);
}

scene *api_scene(const dio_scene *scene) {
    api_settle(scene, NULL);
    return scene->contents;
}

// A change may build objects again, which would repeat their warnings.
static void warn_once(const char *message, void *user) {
    dio_scene *scene = user;
    uint64_t key = hash_text(0, message);
    if (!scene->on_warning || map_get(&scene->warnings_given, key)) return;
    map_add(&scene->warnings_given, key, scene);
    scene->on_warning(message, scene->user);
}

// Progress is told in whole percents, since the steps are many and most are small.
static void tell_progress(float fraction, void *user) {
    dio_scene *scene = user;
    fraction = floorf(fraction * 100 + 1e-3f) / 100;
    if (fraction == scene->progress || (fraction < scene->progress && fraction > 0)) return;
    scene->progress = fraction;
    scene->on_progress(fraction, scene->user);
}

bool api_check_overrides(const char *const *overrides, size_t count, dio_error *error) {
    for (size_t i = 0; i < count; i++)
        if (!overrides || !overrides[i]) {
            report report = {0};
            return api_outcome(FAIL(&report, "override %zu of %zu is null", i, count), &report, error);
        }
    return true;
}

static scene *scene_from_json(const file_access *files, const char *json, const char *const *overrides,
                              size_t override_count, report *report) {
    static const char name[] = "<scene>";
    json_object *document = json_parse((const uint8_t *)json, strlen(json), report);
    if (!document) report_prefix(report, "%s", name);
    return scene_create(files, name, document, overrides, override_count, report);
}

static dio_scene *open_scene(scene *(*read)(const file_access *, const char *, const char *const *, size_t, report *),
                             const char *source, const char *folder, const dio_load_options *options,
                             dio_progress *on_progress, given_file given, dio_error *error) {
    dio_load_options chosen = options ? *options : (dio_load_options){0};
    if (!api_check_overrides(chosen.overrides, chosen.override_count, error)) return NULL;
    dio_scene *scene = NEW(dio_scene);
    scene->on_warning = chosen.on_warning;
    scene->on_progress = on_progress;
    scene->progress = -1;
    scene->user = chosen.user;
    report report = {.strict = chosen.strict,
                     .on_warning = warn_once,
                     .user = scene,
                     .on_progress = on_progress ? tell_progress : NULL};
    scene->files.log = file_log_create();
    if (given.path)
        scene->files.given = (given_file){copy_text(given.path), copy_bytes(given.bytes, given.size), given.size};
    scene->usual_report = report;
    if (!folder || file_access_confine(&scene->files, folder, &report))
        scene->contents = read(&scene->files, source, chosen.overrides, chosen.override_count, &report);
    if (api_outcome(scene->contents != NULL, &report, error)) return scene;
    dio_scene_destroy(scene);
    return NULL;
}

dio_scene *dio_scene_load(const char *input, const dio_load_options *options, dio_error *error) {
    return GIVEN(input) ? open_scene(scene_load, input, NULL, options, NULL, (given_file){0}, error) : NULL;
}

dio_scene *dio_scene_create(const char *json, const dio_load_options *options, dio_error *error) {
    return open_scene(scene_from_json, json ? json : "{}", NULL, options, NULL, (given_file){0}, error);
}

dio_scene *dio_scene_load_confined(const char *folder, const char *input, const dio_load_options *options,
                                   dio_error *error) {
    return GIVEN(folder) && GIVEN(input) ? open_scene(scene_load, input, folder, options, NULL, (given_file){0}, error)
                                         : NULL;
}

dio_scene *dio_scene_create_confined(const char *folder, const char *json, const dio_load_options *options,
                                     dio_error *error) {
    return GIVEN(folder)
               ? open_scene(scene_from_json, json ? json : "{}", folder, options, NULL, (given_file){0}, error)
               : NULL;
}

dio_scene *dio_scene_load_with_progress(const char *folder, const char *input, const dio_load_options *options,
                                        dio_progress *on_progress, dio_error *error) {
    return GIVEN(input) ? open_scene(scene_load, input, folder, options, on_progress, (given_file){0}, error) : NULL;
}

dio_scene *dio_scene_load_bytes(const char *folder, const void *bytes, size_t size, const dio_load_options *options,
                                dio_error *error) {
    if (!GIVEN(bytes)) return NULL;
    const char *suffix = sniff_suffix(bytes, size);
    if (!suffix) {
        report report = {0};
        report_error(&report, "<input>: %s",
                     size == 0 ? "it is empty" : "its content is not that of a scene or a known kind of model");
        api_outcome(false, &report, error);
        return NULL;
    }
    const given_file given = {format_text("<input>.%s", suffix), (uint8_t *)bytes, size};
    dio_scene *scene = open_scene(scene_load, given.path, folder, options, NULL, given, error);
    free(given.path);
    return scene;
}

bool dio_is_model_name(const char *path) { return path && is_model_name(path); }

void dio_scene_destroy(dio_scene *scene) {
    if (!scene) return;
    scene_destroy(scene->contents);
    json_object_put(scene->answer);
    map_free(&scene->warnings_given, NULL);
    map_free(&scene->typed_texts, NULL);
    file_log_destroy(scene->files.log);
    free(scene->files.root);
    free(scene->files.given.path);
    free(scene->files.given.bytes);
    free(scene);
}

bool dio_scene_set_time(dio_scene *scene, double seconds, dio_error *error) {
    if (!GIVEN(scene)) return false;
    report report = scene->usual_report;
    return api_outcome(scene_set_time(scene->contents, seconds, &report), &report, error);
}

double dio_scene_time(const dio_scene *scene) { return scene ? scene->contents->simulation.time : 0; }

const char *api_answer(dio_scene *scene, json_object *value) {
    json_object_put(scene->answer);
    scene->answer = value;
    return json_object_to_json_string_ext(value, JSON_C_TO_STRING_SPACED | JSON_C_TO_STRING_NOSLASHESCAPE);
}

const char *dio_scene_describe(dio_scene *scene) {
    if (!scene) return NULL;
    return api_answer(scene, scene_describe(api_scene(scene)));
}

bool dio_scene_load_inputs(dio_scene *scene, const char *path, dio_error *error) {
    if (!GIVEN(scene) || !GIVEN(path)) return false;
    report report = scene->usual_report;
    return api_outcome(scene_load_inputs(scene->contents, path, &report), &report, error);
}

bool dio_scene_press(dio_scene *scene, const char *key, dio_error *error) {
    if (!GIVEN(scene) || !GIVEN(key)) return false;
    report report = scene->usual_report;
    return api_outcome(scene_press(scene->contents, key, true, &report), &report, error);
}

bool dio_scene_release(dio_scene *scene, const char *key, dio_error *error) {
    if (!GIVEN(scene) || !GIVEN(key)) return false;
    report report = scene->usual_report;
    return api_outcome(scene_press(scene->contents, key, false, &report), &report, error);
}

bool dio_scene_send(dio_scene *scene, const char *command, const char *to, dio_error *error) {
    if (!GIVEN(scene) || !GIVEN(command) || !GIVEN(to)) return false;
    report report = scene->usual_report;
    return api_outcome(scene_send(scene->contents, to, command, &report), &report, error);
}

static bool move_camera(dio_scene *scene, const char *key, json_object *value, dio_error *error) {
    report report = scene->usual_report;
    return api_outcome(scene_move_camera(scene->contents, key, value, &report), &report, error);
}

static json_object *pair(float first, float second) {
    json_object *list = json_object_new_array_ext(2);
    json_object_array_add(list, json_object_new_double(first));
    json_object_array_add(list, json_object_new_double(second));
    return list;
}

bool dio_scene_look(dio_scene *scene, float right, float up, dio_error *error) {
    if (!GIVEN(scene)) return false;
    return move_camera(scene, "look", pair(right, up), error);
}

bool dio_scene_pan(dio_scene *scene, float right, float up, dio_error *error) {
    if (!GIVEN(scene)) return false;
    return move_camera(scene, "pan", pair(right, up), error);
}

bool dio_scene_zoom(dio_scene *scene, float factor, dio_error *error) {
    if (!GIVEN(scene)) return false;
    return move_camera(scene, "zoom", json_object_new_double(factor), error);
}

bool dio_scene_fit(dio_scene *scene, const char *name, dio_error *error) {
    if (!GIVEN(scene)) return false;
    return move_camera(scene, "fit", name ? json_object_new_string(name) : json_object_new_boolean(true), error);
}
