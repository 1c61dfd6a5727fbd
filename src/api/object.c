// The calls that take a handle.
#include "api/build.h"

#include "scene/live/change.h"
#include "scene/live/splice.h"
#include "scene/load/rebuild.h"
#include "scene/objects/geometry/mesh.h"
#include "scene/objects/placement.h"
#include "scene/objects/repeat.h"
#include "scene/objects/transform.h"

#include <string.h>

object *api_object(const dio_scene *scene, dio_handle handle, report *report) {
    object *found = handle_target(&scene->contents->handles, handle);
    if (!found)
        report_error(report, "%s: %s", scene->contents->path,
                     handle ? "the handle is stale: its object was removed, or is in another scene"
                            : "the handle is 0, which stands for no object");
    return found;
}

// Whether its place depends on ids, or on what only a whole frame brings up to date.
static bool is_placed_with_others(const object *self) {
    return self && (self->type->covers_ground || self->type->locate || self->values.on ||
                    repeat_jitters(self->values.repeat) || is_placed_with_others(self->parent));
}

object *api_placed(const dio_scene *scene, object *self) {
    if (!self || !scene->contents->stale.frame) return self;
    struct scene *contents = scene->contents;
    report ignored = {0};
    if (!is_placed_with_others(self) && (!self->moves || contents->frame.time == contents->simulation.time) &&
        object_prepare(contents, self, &ignored))
        return self;
    const dio_handle handle = handle_of(&contents->handles, self);
    return handle_target(&api_scene(scene)->handles, handle);
}

dio_handle dio_object_add(dio_scene *scene, dio_handle parent, const char *json, dio_error *error) {
    if (!GIVEN(scene) || !GIVEN(json)) return 0;
    report report = scene->usual_report;
    object *holder = parent ? api_object(scene, parent, &report) : NULL;
    json_object *entry = holder || !parent ? api_parse_object(scene->contents, json, &report) : NULL;
    const dio_handle added = entry ? scene_add_object(scene->contents, holder, entry, &report) : 0;
    json_object_put(entry);
    api_outcome(added != 0, &report, error);
    return added;
}

bool dio_object_remove(dio_scene *scene, dio_handle object, dio_error *error) {
    if (!GIVEN(scene)) return false;
    report report = scene->usual_report;
    struct object *self = api_object(scene, object, &report);
    return api_outcome(self && scene_remove_object(scene->contents, self, &report), &report, error);
}

dio_handle dio_object_find(dio_scene *scene, const char *name) {
    object *found = scene && name ? scene_find(scene->contents, name) : NULL;
    return found ? handle_of(&scene->contents->handles, found) : 0;
}

dio_handle dio_object_with_id(dio_scene *scene, unsigned id) {
    if (!scene) return 0;
    scene_order(scene->contents);
    const object_list *objects = &scene->contents->objects;
    return id >= 1 && id <= objects->count ? handle_of(&scene->contents->handles, objects->items[id - 1]) : 0;
}

unsigned dio_object_id(const dio_scene *scene, dio_handle object) {
    const struct object *self = scene ? handle_target(&scene->contents->handles, object) : NULL;
    if (self) scene_order(scene->contents);
    return self ? self->id : 0;
}

const char *dio_object_get(dio_scene *scene, dio_handle object, const char *path, dio_error *error) {
    if (!GIVEN(scene) || !GIVEN(path)) return NULL;
    report report = {0};
    struct object *self = api_object(scene, object, &report);
    const char *value = self ? api_get(scene, self, path, &report) : NULL;
    api_outcome(value != NULL, &report, error);
    return value;
}

bool dio_object_set(dio_scene *scene, dio_handle object, const char *path, const char *value, dio_error *error) {
    if (!GIVEN(scene) || !GIVEN(path) || !GIVEN(value)) return false;
    report report = scene->usual_report;
    struct object *self = api_object(scene, object, &report);
    return api_outcome(self && api_set(scene->contents, self, path, value, &report), &report, error);
}

bool dio_object_set_numbers(dio_scene *scene, dio_handle object, const char *path, const float *numbers, size_t count,
                            dio_error *error) {
    if (!GIVEN(scene) || !GIVEN(path) || !GIVEN(numbers)) return false;
    report report = scene->usual_report;
    struct object *self = api_object(scene, object, &report);
    return api_outcome(self && api_set_numbers(scene->contents, self, path, numbers, count, &report), &report, error);
}

static bool move(dio_scene *scene, dio_handle handle, placing_key key, const float *numbers, dio_error *error) {
    report report = scene->usual_report;
    object *self = api_object(scene, handle, &report);
    return api_outcome(self && object_move(scene->contents, self, key, numbers, &report), &report, error);
}

bool dio_object_set_position(dio_scene *scene, dio_handle object, const float position[3], dio_error *error) {
    return GIVEN(scene) && GIVEN(position) && move(scene, object, PLACING_POSITION, position, error);
}

bool dio_object_set_quaternion(dio_scene *scene, dio_handle object, const float quaternion[4], dio_error *error) {
    return GIVEN(scene) && GIVEN(quaternion) && move(scene, object, PLACING_QUATERNION, quaternion, error);
}

bool dio_object_set_matrix(dio_scene *scene, dio_handle object, const float matrix[16], dio_error *error) {
    return GIVEN(scene) && GIVEN(matrix) && move(scene, object, PLACING_MATRIX, matrix, error);
}

bool dio_object_matrix(dio_scene *scene, dio_handle object, float local[16], float world[16], dio_error *error) {
    if (!GIVEN(scene)) return false;
    report report = {0};
    const struct object *self = api_placed(scene, api_object(scene, object, &report));
    if (!self) return api_outcome(false, &report, error);
    const matrix own = object_own_transform(self);
    const matrix placed = self->instances.count ? self->instances.items[0] : matrix_identity();
    if (local) memcpy(local, &own, sizeof own);
    if (world) memcpy(world, &placed, sizeof placed);
    return true;
}

static bool set_copies(scene *scene, object *self, const float *matrices, size_t count, report *report) {
    if (count > OBJECT_MAX_INSTANCES)
        return FAIL(report, "%s: %zu copies is past the limit of %d", self->place, count, OBJECT_MAX_INSTANCES);
    float *by_rows = try_allocate(count, sizeof(matrix), report);
    if (!by_rows) return FAIL_WITHIN(report, "%s", self->place);
    for (size_t i = 0; i < 16 * count; i++) by_rows[i] = matrices[i / 16 * 16 + i % 4 * 4 + i / 4 % 4] + 0.0f;
    json_object *repeat = json_object_new_object();
    json_object_object_add(repeat, "matrices", packed_to_json((packed_array){by_rows, count, 16, .stride = 16}));
    const bool ok = scene_set(scene, self, "repeat", repeat, report);
    json_object_put(repeat);
    return ok;
}

bool dio_object_set_copies(dio_scene *scene, dio_handle object, const float *matrices, size_t count, dio_error *error) {
    if (!GIVEN(scene) || (count > 0 && !GIVEN(matrices))) return false;
    report report = scene->usual_report;
    struct object *self = api_object(scene, object, &report);
    return api_outcome(self && set_copies(scene->contents, self, matrices, count, &report), &report, error);
}

static bool set_mesh(scene *scene, object *self, const dio_mesh *arrays, report *report) {
    if (self->type != &mesh_type) return FAIL(report, "%s: it is a %s, not a mesh", self->place, self->type->name);
    json_object *keys = api_mesh_keys(self, arrays, report);
    const bool ok = keys ? object_set_keys(scene, self, keys, report) : FAIL_WITHIN(report, "%s", self->place);
    json_object_put(keys);
    scene_sweep(scene); // The earlier mesh may be large, and nothing will ask for it again.
    return ok;
}

bool dio_object_set_mesh(dio_scene *scene, dio_handle object, const dio_mesh *arrays, dio_error *error) {
    if (!GIVEN(scene) || !GIVEN(arrays)) return false;
    report report = scene->usual_report;
    struct object *self = api_object(scene, object, &report);
    return api_outcome(self && set_mesh(scene->contents, self, arrays, &report), &report, error);
}
