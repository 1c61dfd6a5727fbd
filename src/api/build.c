// Building a scene in code. Everything goes into its document, so it is checked, saved and edited like any other.
#include "api/api.h"

#include "base/text.h"
#include "scene/edit.h"
#include "scene/load/change.h"
#include "scene/objects/geometry/mesh.h"
#include "scene/property/read_properties.h"

#include <string.h>

/// Adds `entry` under the object called `name`, or at the top if that is null. Without an entry it removes the object.
typedef struct list_edit {
    const char *name;
    json_object *entry;
} list_edit;

static bool find_entry(const char *name, json_object **list, size_t *index) {
    for (size_t i = 0; i < json_count(*list); i++) {
        json_object *entry = json_object_array_get_idx(*list, i), *children = json_member(entry, "children");
        const char *own_name = json_text(json_member(entry, "name"));
        *index = i;
        if (own_name && strcmp(own_name, name) == 0) return true;
        if (!find_entry(name, &children, index)) continue;
        *list = children;
        return true;
    }
    return false;
}

static bool apply_edit(json_object *document, list_edit edit) {
    json_object *list = json_member(document, "objects");
    size_t index = 0;
    char *name = edit.name ? text_to_utf8(edit.name, strlen(edit.name)) : NULL;
    bool found = !name || find_entry(name, &list, &index);
    free(name);
    if (!found) return false;
    if (!edit.entry) return json_object_array_del_idx(list, index, 1) == 0;
    json_object *holder = edit.name ? json_object_array_get_idx(list, index) : document;
    const char *key = edit.name ? "children" : "objects";
    if (!json_member(holder, key)) json_object_object_add(holder, key, json_object_new_array());
    return json_object_array_add(json_member(holder, key), document_copy(edit.entry)) == 0;
}

static bool edit_objects(scene *scene, list_edit edit, report *report) {
    if (edit.name && !scene_require(scene, edit.name, report)) return FAIL_WITHIN(report, "%s", scene->path);
    json_object *edited = document_copy(scene_document(scene));
    if (!apply_edit(edited, edit)) {
        json_object_put(edited);
        return FAIL(report, "%s: \"%s\" is written in another file, which the scene includes", scene->path, edit.name);
    }
    // What inputs have changed must still be undone when the scene starts again.
    json_object *unplayed = document_copy(scene->simulation.unplayed);
    bool ok = scene_replace_document(scene, edited, report);
    if (ok && unplayed) {
        apply_edit(unplayed, edit);
        scene->simulation.unplayed = json_object_get(unplayed);
    }
    json_object_put(unplayed);
    return ok;
}

static json_object *parse_entry(const scene *scene, const char *json, report *report) {
    json_object *entry = json_parse((const uint8_t *)json, strlen(json), report);
    mark_as_typed(entry);
    if (json_object_is_type(entry, json_type_object)) return entry;
    if (entry) report_error(report, "expected keys in braces, not %s", json_brief(entry));
    report_prefix(report, "%s: the new object", scene->path);
    json_object_put(entry);
    return NULL;
}

bool dio_scene_add(dio_scene *scene, const char *parent, const char *json, dio_error *error) {
    if (!GIVEN(scene) || !GIVEN(json)) return false;
    report report = scene->usual_report;
    json_object *entry = parse_entry(scene->contents, json, &report);
    bool ok = entry && edit_objects(scene->contents, (list_edit){parent, entry}, &report);
    json_object_put(entry);
    return api_outcome(ok, &report, error);
}

bool dio_scene_remove(dio_scene *scene, const char *name, dio_error *error) {
    if (!GIVEN(scene) || !GIVEN(name)) return false;
    report report = scene->usual_report;
    return api_outcome(edit_objects(scene->contents, (list_edit){name, NULL}, &report), &report, error);
}

// Nine digits bring any float back unchanged.
static json_object *float_to_json(float number) {
    json_object *value = json_object_new_double(number);
    json_object_set_serializer(value, json_object_double_to_json_string, (void *)"%.9g", NULL);
    return value;
}

static json_object *floats_to_json(const float *numbers, size_t count) {
    json_object *list = json_object_new_array_ext((int)count);
    for (size_t i = 0; i < count; i++) json_object_array_add(list, float_to_json(numbers[i]));
    return list;
}

static void put_points(json_object *entry, const char *key, const float *numbers, size_t count, size_t width) {
    if (!numbers) return;
    json_object *points = json_object_new_array();
    for (size_t i = 0; i < count; i++) json_object_array_add(points, floats_to_json(numbers + i * width, width));
    json_object_object_add(entry, key, points);
}

static void put_triangles(json_object *entry, const uint32_t *indices, size_t count) {
    json_object *triangles = json_object_new_array();
    for (size_t i = 0; i < count; i += 3) {
        json_object *corners = json_object_new_array_ext(3);
        for (size_t k = i; k < i + 3; k++) json_object_array_add(corners, json_object_new_int64(indices[k]));
        json_object_array_add(triangles, corners);
    }
    json_object_object_add(entry, "triangles", triangles);
}

static bool put_mesh(json_object *entry, const dio_mesh *arrays, report *report) {
    if (!arrays->positions || arrays->vertex_count == 0) return FAIL(report, "it has no positions");
    if (!arrays->indices != !arrays->index_count) return FAIL(report, "`indices` and `index_count` must come together");
    if (arrays->index_count % 3 != 0)
        return FAIL(report, "%zu indices do not make whole triangles", arrays->index_count);
    if (arrays->vertex_count > MESH_OBJECT_MAX_POINTS || arrays->index_count / 3 > MESH_OBJECT_MAX_POINTS)
        return FAIL(report, "it is past the limit of %d vertices or triangles", MESH_OBJECT_MAX_POINTS);
    json_object_object_add(entry, "type", json_object_new_string(mesh_type.name));
    put_points(entry, "positions", arrays->positions, arrays->vertex_count, 3);
    put_points(entry, "normals", arrays->normals, arrays->vertex_count, 3);
    put_points(entry, "uvs", arrays->uvs, arrays->vertex_count, 2);
    put_points(entry, "colors", arrays->colors, arrays->vertex_count, 3);
    if (arrays->indices) put_triangles(entry, arrays->indices, arrays->index_count);
    return true;
}

bool dio_scene_add_mesh(dio_scene *scene, const char *parent, const char *json, const dio_mesh *arrays,
                        dio_error *error) {
    if (!GIVEN(scene) || !GIVEN(arrays)) return false;
    report report = scene->usual_report;
    json_object *entry = parse_entry(scene->contents, json ? json : "{}", &report);
    bool ok = entry &&
              (put_mesh(entry, arrays, &report) || FAIL_WITHIN(&report, "%s: the new mesh", scene->contents->path)) &&
              edit_objects(scene->contents, (list_edit){parent, entry}, &report);
    json_object_put(entry);
    return api_outcome(ok, &report, error);
}

bool dio_scene_set_numbers(dio_scene *scene, const char *path, const float *numbers, size_t count, dio_error *error) {
    if (!GIVEN(scene) || !GIVEN(path) || !GIVEN(numbers)) return false;
    report report = scene->usual_report;
    if (count < 1 || count > 3)
        return api_outcome(
            FAIL(&report, "%s: %s: expected 1 to 3 numbers, not %zu", scene->contents->path, path, count), &report,
            error);
    json_object *value = count == 1 ? float_to_json(*numbers) : floats_to_json(numbers, count);
    bool ok = scene_set(scene->contents, path, value, &report);
    json_object_put(value);
    return api_outcome(ok, &report, error);
}

unsigned dio_scene_find(const dio_scene *scene, const char *name) {
    const object *found = scene && name ? scene_find(scene->contents, name) : NULL;
    return found ? found->id : 0;
}
