#include "scene/scene.h"

#include <string.h>

static const double LATEST_TIME = 1e6;

static const char *const tonemap_names[] = {"neutral", "aces", "agx", "reinhard", "exposure", "none", NULL};
static const char *const antialias_names[] = {"none", "auto", "fxaa", "supersample", NULL};

static const property post_rows[] = {
    FLOAT(frame_post, exposure, .initial = {1}, .help = "Multiplies the light before tone mapping"),
    CHOICE(frame_post, tonemap, .choices = tonemap_names, .help = "How light becomes screen colour"),
    CHOICE(frame_post, antialias, .choices = antialias_names, .initial = {ANTIALIAS_AUTO}, .when_true = ANTIALIAS_AUTO,
           .help = "`auto` is none at `low`, `fxaa` at `medium` and `supersample` at `high`"),
};
static const property_table post_table = {ROWS(frame_post, post_rows)};

static const property scene_rows[] = {
    INT(scene_values, version, .initial = {SCENE_VERSION}, .min = 1, .help = "Of the format"),
    INT(scene_values, seed, SIGNED, .help = "Varies everything that is random"),
    SECTION(scene_values, environment, .table = &environment_table,
            .help = "The light from all around, and the background"),
    SECTION(scene_values, camera, .table = &camera_table, .help = "Where the scene is seen from"),
    JSON(scene_values, cameras, .help = "Further cameras by name, for `camera.use`"),
    SECTION(scene_values, post, .table = &post_table, .help = "From light to the finished picture"),
    JSON(scene_values, materials, .help = "Materials by name"),
    JSON(scene_values, objects, .help = "A list of objects"),
    KEY("$schema", scene_values, schema, .kind = PROPERTY_TEXT, .help = "For editors; ignored"),
};
const property_table scene_table = {ROWS(scene_values, scene_rows)};

void scene_destroy(scene *world) {
    if (!world) return;
    EACH(each, world->objects) object_destroy(*each);
    EACH(each, world->materials) material_release(*each);
    free(world->objects.items);
    free(world->materials.items);
    frame_free(&world->frame);
    store_free(&world->store);
    assets_free(&world->assets);
    workers_destroy(world->workers);
    free(world->path);
    free(world);
}

static void place_object(object *self) {
    const object_values *values = &self->values;
    self->shown = values->visible && (!self->parent || self->parent->shown);
    if (self->worlds.count > 0 && !self->moves) return;
    matrix local =
        matrix_compose(values->position, quaternion_from_euler(scale3(values->rotation, radians(1))), values->scale);
    self->worlds.count = 0;
    PUSH(self->worlds, self->parent ? matrix_multiply(self->parent->worlds.items, &local) : local);
}

bool scene_set_time(scene *world, double seconds, report *out) {
    if (!(seconds >= 0 && seconds <= LATEST_TIME))
        return FAIL(out, "%s: the time %g is not within the limits of 0 and %.0f seconds", world->path, seconds,
                    LATEST_TIME);
    frame *contents = &world->frame;
    frame_clear(contents);
    contents->time = seconds;
    EACH(keyed, world->store.tracks) track_apply(keyed, seconds);
    EACH(each, world->objects) {
        object *self = *each;
        place_object(self);
        if (self->type->update) self->type->update(self, world);
        if (self->shown && self->type->emit)
            EACH(transform, self->worlds) self->type->emit(self, transform, contents);
    }
    contents->post = world->values.post;
    environment_emit(&world->values.environment, contents);
    if (contents->overflowed)
        return FAIL(out, "%s: objects: past the limit of %d meshes or %d lights", world->path, FRAME_MOST_ITEMS,
                    FRAME_MOST_LIGHTS);
    return true;
}

object *scene_find(const scene *world, const char *name) {
    EACH(each, world->objects)
        if ((*each)->values.name && strcmp((*each)->values.name, name) == 0) return *each;
    return NULL;
}

static bool box_holds(box3 outer, box3 inner) {
    return largest3(max3(sub3(outer.min, inner.min), sub3(inner.max, outer.max))) <= 0;
}

box3 scene_exact_bounds(const scene *world) {
    box3 bounds = box_empty();
    EACH(item, world->frame.items)
        if (!box_holds(bounds, item->bounds))
            bounds = box_union(bounds, mesh_bounds_under(item->mesh, &item->transform));
    return bounds;
}
