#include "api/api.h"

#include "base/hash.h"
#include "scene/edit.h"
#include "scene/load/schema.h"
#include "scene/pick.h"
#include "scene/property/read_properties.h"

#include <string.h>

char *dio_schema(void) {
    json_object *schema = scene_schema();
    char *text = copy_text(json_object_to_json_string_ext(schema, JSON_C_TO_STRING_PRETTY | JSON_C_TO_STRING_SPACED |
                                                                      JSON_C_TO_STRING_NOSLASHESCAPE));
    json_object_put(schema);
    return text;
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
    if (json_object_get_userdata(text) && !map_get(typed, key)) map_add(typed, key, typed);
}

static void mark_if_remembered(json_object *text, map *typed) {
    if (map_get(typed, hash_text(0, json_text(text)))) mark_as_typed(text);
}

const char *dio_scene_document(dio_scene *scene) {
    if (!scene) return NULL;
    json_object *document = scene_document(scene->contents);
    visit_texts(document, &scene->typed_texts, remember_if_typed);
    return api_answer(scene, json_object_get(document));
}

bool dio_scene_set_document(dio_scene *scene, const char *json, dio_error *error) {
    if (!GIVEN(scene) || !GIVEN(json)) return false;
    report report = scene->usual_report;
    json_object *document = json_parse((const uint8_t *)json, strlen(json), &report);
    if (!document) return api_outcome(FAIL_WITHIN(&report, "%s", scene->contents->path), &report, error);
    visit_texts(document, &scene->typed_texts, mark_if_remembered);
    return api_outcome(scene_replace_document(scene->contents, document, &report), &report, error);
}

static const object *object_with_id(const dio_scene *scene, unsigned id) {
    return scene && id >= 1 && id <= scene->contents->objects.count ? scene->contents->objects.items[id - 1] : NULL;
}

bool dio_scene_object(const dio_scene *scene, unsigned id, dio_object *found) {
    if (!found) return false;
    const object *self = object_with_id(scene, id);
    if (!self) return false;
    *found = (dio_object){.name = self->values.name ? self->values.name : "",
                          .type = self->type->name,
                          .parent = self->parent ? self->parent->id : 0,
                          .visible = self->visible_in_tree,
                          .in_part = object_in_part(self)};
    matrix placed = self->instances.count ? self->instances.items[0] : matrix_identity();
    memcpy(found->position, &placed.column[3], sizeof found->position);
    memcpy(found->transform, &placed, sizeof placed);
    return true;
}

const char *dio_scene_object_path(dio_scene *scene, unsigned id) {
    const object *self = object_with_id(scene, id);
    char *path = self ? object_path(scene->contents, self) : NULL;
    if (!path) return NULL;
    api_answer(scene, json_object_new_string(path));
    free(path);
    return json_text(scene->answer);
}

bool dio_scene_object_bounds(const dio_scene *scene, unsigned id, float min[3], float max[3]) {
    if (!min || !max) return false;
    const object *self = object_with_id(scene, id);
    box3 bounds = self ? object_visible_bounds(scene->contents, self) : box_empty();
    memcpy(min, &bounds.min, sizeof bounds.min);
    memcpy(max, &bounds.max, sizeof bounds.max);
    return !box_is_empty(bounds);
}

dio_camera dio_scene_camera(const dio_scene *scene, float aspect) {
    if (!scene) return (dio_camera){0};
    camera view = scene_camera(scene->contents, aspect);
    dio_camera result = {.fov = degrees(view.fov), .orthographic = view.orthographic, .focus = view.focus};
    memcpy(result.pose, &view.pose, sizeof view.pose);
    memcpy(&result.intrinsics, &view.intrinsics, sizeof result.intrinsics);
    return result;
}

bool dio_scene_raycast(const dio_scene *scene, const float origin[3], const float direction[3], dio_hit *hit) {
    if (!scene || !origin || !direction || !hit) return false;
    float3 from = f3(origin[0], origin[1], origin[2]), along = normalize3(f3(direction[0], direction[1], direction[2]));
    pick_hit found;
    if (!(length3(along) > 0) || !frame_pick(&scene->contents->frame, from, along, &found)) return false;
    float3 position = add_scaled3(from, along, found.distance);
    *hit = (dio_hit){.id = found.id, .distance = found.distance};
    memcpy(hit->position, &position, sizeof position);
    memcpy(hit->normal, &found.normal, sizeof found.normal);
    return true;
}
