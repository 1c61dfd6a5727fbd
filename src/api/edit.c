#include "api/api.h"

#include "scene/load/schema.h"
#include "scene/pick.h"

#include <string.h>

char *dio_schema(void) {
    json_object *schema = scene_schema();
    char *text = copy_text(json_object_to_json_string_ext(schema, JSON_C_TO_STRING_PRETTY | JSON_C_TO_STRING_SPACED |
                                                                      JSON_C_TO_STRING_NOSLASHESCAPE));
    json_object_put(schema);
    return text;
}

unsigned dio_scene_find(const dio_scene *scene, const char *name) {
    if (!scene || !name) return 0;
    scene_order(scene->contents);
    const object *found = scene_find(scene->contents, name);
    return found ? found->id : 0;
}

static object *object_with_id(const dio_scene *scene, unsigned id) {
    if (!scene) return NULL;
    scene_order(scene->contents);
    return id >= 1 && id <= scene->contents->objects.count ? scene->contents->objects.items[id - 1] : NULL;
}

bool dio_scene_object(const dio_scene *scene, unsigned id, dio_object *found) {
    if (!found) return false;
    const object *self = api_placed(scene, object_with_id(scene, id));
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
    if (scene) api_settle(scene, NULL);
    const object *self = object_with_id(scene, id);
    box3 bounds = self ? object_visible_bounds(scene->contents, self) : box_empty();
    memcpy(min, &bounds.min, sizeof bounds.min);
    memcpy(max, &bounds.max, sizeof bounds.max);
    return !box_is_empty(bounds);
}

dio_camera dio_scene_camera(const dio_scene *scene, float aspect) {
    if (!scene) return (dio_camera){0};
    camera view = scene_camera(api_scene(scene), aspect);
    dio_camera result = {.fov = degrees(view.fov), .orthographic = view.orthographic, .focus = view.focus};
    memcpy(result.pose, &view.pose, sizeof view.pose);
    memcpy(&result.intrinsics, &view.intrinsics, sizeof result.intrinsics);
    return result;
}
