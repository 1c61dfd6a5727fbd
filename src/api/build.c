// Changing a scene by path and by name, and reading it back as JSON.
#include "api/build.h"

#include "base/hash.h"
#include "base/text.h"
#include "scene/export/export.h"
#include "scene/live/change.h"
#include "scene/live/splice.h"
#include "scene/live/textures.h"
#include "scene/load/document.h"
#include "scene/objects/geometry/mesh.h"
#include "scene/property/read_properties.h"

#include <string.h>

const char *api_get(dio_scene *scene, object *from, const char *path, report *report) {
    json_object *value = NULL;
    return scene_get(scene->contents, from, path, &value, report) ? api_answer(scene, value) : NULL;
}

static bool set_and_release(scene *scene, object *from, const char *path, json_object *value, report *report) {
    const bool ok = scene_set(scene, from, path, value, report);
    json_object_put(value);
    return ok;
}

bool api_set(scene *scene, object *from, const char *path, const char *value, report *report) {
    return set_and_release(scene, from, path, override_parse_value(value), report);
}

bool api_set_numbers(scene *scene, object *from, const char *path, const float *numbers, size_t count, report *report) {
    if (count < 1 || count > 4)
        return FAIL(report, "%s: %s: expected 1 to 4 numbers, not %zu", scene->path, path, count);
    return set_and_release(scene, from, path, floats_to_json(numbers, count), report);
}

const char *dio_scene_get(dio_scene *scene, const char *path, dio_error *error) {
    if (!GIVEN(scene) || !GIVEN(path)) return NULL;
    report report = {0};
    const char *value = api_get(scene, NULL, path, &report);
    api_outcome(value != NULL, &report, error);
    return value;
}

bool dio_scene_set(dio_scene *scene, const char *path, const char *value, dio_error *error) {
    if (!GIVEN(scene) || !GIVEN(path) || !GIVEN(value)) return false;
    report report = scene->usual_report;
    return api_outcome(api_set(scene->contents, NULL, path, value, &report), &report, error);
}

bool dio_scene_set_numbers(dio_scene *scene, const char *path, const float *numbers, size_t count, dio_error *error) {
    if (!GIVEN(scene) || !GIVEN(path) || !GIVEN(numbers)) return false;
    report report = scene->usual_report;
    return api_outcome(api_set_numbers(scene->contents, NULL, path, numbers, count, &report), &report, error);
}

json_object *api_parse_object(const scene *scene, const char *json, report *report) {
    json_object *entry = json_parse((const uint8_t *)json, strlen(json), report);
    mark_as_typed(entry);
    if (json_object_is_type(entry, json_type_object)) return entry;
    if (entry) report_error(report, "expected keys in braces, not %s", json_brief(entry));
    report_prefix(report, "%s: the new object", scene->path);
    json_object_put(entry);
    return NULL;
}

json_object *api_mesh_keys(const object *self, const dio_mesh *given, report *report) {
    const size_t count = given->vertex_count;
    const mesh_arrays arrays = {{given->positions, count, 3, .stride = 3},
                                {given->indices, given->index_count / 3, 3, 3, .integers = true},
                                {given->normals, given->normals ? count : 0, 3, .stride = 3},
                                {given->uvs, given->uvs ? count : 0, 2, .stride = 2},
                                {given->colors, given->colors ? count : 0, 3, .stride = 3}};
    if (!given->positions || count == 0)
        report_error(report, "it has no positions");
    else if (!given->indices != !given->index_count)
        report_error(report, "`indices` and `index_count` must come together");
    else if (given->index_count % 3 != 0)
        report_error(report, "%zu indices do not make whole triangles", given->index_count);
    else
        return mesh_keys_from_arrays(self, &arrays, report);
    return NULL;
}

static bool put_mesh(const scene *scene, json_object *entry, const dio_mesh *arrays, report *report) {
    json_object *keys = api_mesh_keys(NULL, arrays, report);
    if (!keys) return FAIL_WITHIN(report, "%s: the new mesh", scene->path);
    json_object_object_add(entry, "type", json_object_new_string(mesh_type.name));
    json_object_object_foreach(keys, key, value)
        if (value) json_object_object_add(entry, key, json_object_get(value));
    json_object_put(keys);
    return true;
}

static bool find_by_name(const scene *scene, const char *name, object **found, report *report) {
    *found = name ? scene_require(scene, name, report) : NULL;
    return !name || *found || FAIL_WITHIN(report, "%s", scene->path);
}

static bool add_by_name(dio_scene *scene, const char *name, const char *json, const dio_mesh *arrays,
                        dio_error *error) {
    report report = scene->usual_report;
    object *parent = NULL;
    json_object *entry = api_parse_object(scene->contents, json, &report);
    const bool ok = entry && find_by_name(scene->contents, name, &parent, &report) &&
                    (!arrays || put_mesh(scene->contents, entry, arrays, &report)) &&
                    scene_add_object(scene->contents, parent, entry, &report);
    json_object_put(entry);
    return api_outcome(ok, &report, error);
}

bool dio_scene_add(dio_scene *scene, const char *parent, const char *json, dio_error *error) {
    return GIVEN(scene) && GIVEN(json) && add_by_name(scene, parent, json, NULL, error);
}

bool dio_scene_add_mesh(dio_scene *scene, const char *parent, const char *json, const dio_mesh *arrays,
                        dio_error *error) {
    return GIVEN(scene) && GIVEN(arrays) && add_by_name(scene, parent, json ? json : "{}", arrays, error);
}

bool dio_scene_remove(dio_scene *scene, const char *name, dio_error *error) {
    if (!GIVEN(scene) || !GIVEN(name)) return false;
    report report = scene->usual_report;
    object *self = NULL;
    return api_outcome(find_by_name(scene->contents, name, &self, &report) &&
                           scene_remove_object(scene->contents, self, &report),
                       &report, error);
}

bool dio_scene_set_texture(dio_scene *scene, const char *name, const void *pixels, int width, int height,
                           dio_error *error) {
    if (!GIVEN(scene) || !GIVEN(name)) return false;
    report report = scene->usual_report;
    image *picture = pixels ? image_create(width, height, IMAGE_RGBA8, &report) : NULL;
    if (pixels && !picture)
        return api_outcome(FAIL_WITHIN(&report, "%s: the texture \"%s\"", scene->contents->path, name), &report, error);
    if (picture) memcpy(picture->pixels, pixels, (size_t)width * (size_t)height * image_pixel_size(IMAGE_RGBA8));
    char *as_in_files = text_to_utf8(name, strlen(name));
    const bool ok = scene_set_texture(scene->contents, as_in_files, picture, &report);
    free(as_in_files);
    return api_outcome(ok, &report, error);
}

const void *dio_scene_texture(const dio_scene *scene, const char *name, int *width, int *height) {
    if (!scene || !name || !width || !height) return NULL;
    char *as_in_files = text_to_utf8(name, strlen(name));
    const image *picture = memory_texture_image(&scene->contents->textures, as_in_files);
    free(as_in_files);
    *width = picture ? picture->width : 0;
    *height = picture ? picture->height : 0;
    return picture ? picture->pixels : NULL;
}

static void visit_texts(json_object *value, map *typed, void (*visit)(json_object *text, map *typed)) {
    if (json_text(value)) visit(value, typed);
    for (size_t i = 0; i < json_count(value); i++) visit_texts(json_object_array_get_idx(value, i), typed, visit);
    if (!json_object_is_type(value, json_type_object)) return;
    json_object_object_foreach(value, key, member)
        if (key) visit_texts(member, typed, visit);
}

// A file name that was typed counts from the current folder. JSON cannot say so, so the scene remembers which were.
static void remember_if_typed(json_object *text, map *typed) {
    uint64_t key = hash_text(0, json_text(text));
    if (is_typed(text) && !map_get(typed, key)) map_add(typed, key, typed);
}

static void mark_if_remembered(json_object *text, map *typed) {
    if (map_get(typed, hash_text(0, json_text(text)))) mark_as_typed(text);
}

static const char *answer_document(dio_scene *scene, json_object *document) {
    visit_texts(document, &scene->typed_texts, remember_if_typed);
    return api_answer(scene, document);
}

const char *dio_scene_document(dio_scene *scene) {
    return scene ? answer_document(scene, document_write(scene->contents, NULL, NULL)) : NULL;
}

const char *dio_scene_unpacked_document(dio_scene *scene, const unsigned *ids, size_t count) {
    if (!scene || (count > 0 && !ids)) return NULL;
    scene_order(scene->contents);
    return answer_document(scene, unpacked_document(scene->contents, ids, count));
}

bool dio_scene_set_document(dio_scene *scene, const char *json, dio_error *error) {
    if (!GIVEN(scene) || !GIVEN(json)) return false;
    report report = scene->usual_report;
    json_object *document = json_parse((const uint8_t *)json, strlen(json), &report);
    if (!document) return api_outcome(FAIL_WITHIN(&report, "%s", scene->contents->path), &report, error);
    visit_texts(document, &scene->typed_texts, mark_if_remembered);
    return api_outcome(scene_replace_document(scene->contents, document, &report), &report, error);
}
