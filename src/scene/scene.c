#include "scene/scene.h"

#include "base/text.h"
#include "scene/load/budgets.h"
#include "scene/objects/placement.h"

#include <string.h>

static const double LATEST_TIME = 1e6;

static const char *const tonemap_names[] = {"neutral", "aces", "agx", "reinhard", "exposure", "none", NULL};
static const char *const antialias_names[] = {"none", "auto", "fxaa", "supersample", NULL};

static const property post_rows[] = {
    FLOAT(frame_post, exposure, .initial = {1}, .help = "Multiplies the light before tone mapping"),
    CHOICE(frame_post, tonemap, .choices = tonemap_names, .help = "How light becomes screen colour"),
    CHOICE(frame_post, antialias, .choices = antialias_names, .initial = {ANTIALIAS_AUTO}, .when_true = ANTIALIAS_AUTO,
           .help = "`auto` is none at `low`, `fxaa` at `medium` and `supersample` at `high`"),
    FLOAT(frame_post, ambient_occlusion, .max = 4, .when_true = 1,
          .help = "How much corners and creases shut out the environment's light"),
    FLOAT(frame_post, occlusion_radius, .unit = "m", .help = "How far that reaches; 0 suits it to the scene"),
    FLOAT(frame_post, bloom, .max = 1, .when_true = 0.05f, .help = "The share of all light that is spread into a glow"),
    FLOAT(frame_post, motion_blur, .max = 4, .when_true = 0.5f,
          .help = "Streaks the picture with the speed of what the camera follows: the shutter's time, in thirtieths of "
                  "a second"),
    FLOAT(frame_post, vignette, .max = 1, .when_true = 0.3f, .help = "Darkens the corners"),
    FLOAT(frame_post, saturation, .initial = {1}, .max = 4, .help = "0 is grey"),
    BOOL(frame_post, dither,
         .help = "Hides the steps of 8-bit colour in smooth gradients, at the cost of larger files"),
};
static const property_table post_table = {ROWS(frame_post, post_rows)};

static const property fog_rows[] = {
    FLOAT(frame_fog, density, .initial = {0.01f}, .max = 1e6f, .unit = "1/m",
          .help = "At `height`. What is 1 / density away keeps 37% of its light"),
    FLOAT(frame_fog, falloff, .max = 100, .unit = "1/m",
          .help = "How fast it thins upward; 0 is the same at any height"),
    FLOAT(frame_fog, height, SIGNED, .unit = "m", .help = "Where it has that density"),
    COLOR(frame_fog, color, .initial = {UNSET}, .help = "If absent, the environment's in the direction of view"),
    FLOAT(frame_fog, brightness, .initial = {1}, .help = "Multiplies its colour"),
};
static const property_table fog_table = {ROWS(frame_fog, fog_rows), .shorthand = true};

static const property scene_rows[] = {
    INT(scene_values, version, .initial = {SCENE_VERSION}, .min = 1, .help = "Of the format"),
    INT(scene_values, seed, SIGNED, .help = "Varies everything that is random"),
    SECTION(scene_values, environment, .table = &environment_table,
            .help = "The light from all around, and the background"),
    SECTION(scene_values, camera, .table = &camera_table, .help = "Where the scene is seen from"),
    JSON(scene_values, cameras, .help = "Further cameras by name, for `camera.use`"),
    SECTION(scene_values, post, .table = &post_table, .help = "From light to the finished picture"),
    SECTION(scene_values, fog, .table = &fog_table, .help = "Haze with distance, and mist in the hollows"),
    VEC2(scene_values, wind, .initial = {3, 2}, .min = -100, .max = 100, .unit = "m/s",
         .help = "Along X and Z. It moves grass, trees and smoke"),
    JSON(scene_values, materials, .help = "Materials by name"),
    JSON(scene_values, objects, .help = "A list of objects"),
    JSON(scene_values, keys, .help = "For each key's name, an action or a list of them"),
    KEY("$schema", scene_values, schema, .kind = PROPERTY_TEXT, .help = "For editors; ignored"),
};
const property_table scene_table = {ROWS(scene_values, scene_rows)};

bool scene_emit_objects(scene *world, double seconds, report *out) {
    frame *contents = &world->frame;
    frame_clear(contents);
    contents->time = seconds;
    world->preparation++;
    EACH(keyed, world->store.tracks) track_apply(keyed, seconds);
    EACH(each, world->objects) {
        object *self = *each;
        if (!object_prepare(world, self, out)) return false;
        if (self->shown && self->type->emit)
            EACH(transform, self->worlds) self->type->emit(self, transform, contents);
    }
    if (contents->overflowed)
        return FAIL(out, "%s: objects: past the limit of %d meshes, %d lights or %d sprites", world->path,
                    FRAME_MAX_ITEMS, FRAME_MAX_LIGHTS, SCENE_MAX_SPRITES);
    return warn_of_budgets(world->path, contents, out);
}

bool scene_set_time(scene *world, double seconds, report *out) {
    if (!(seconds >= 0 && seconds <= LATEST_TIME))
        return FAIL(out, "%s: the time %.9g is not within the limits of 0 and %.0f seconds", world->path, seconds,
                    LATEST_TIME);
    // After a failed input the frame must still show the scene as it was left.
    bool advanced = simulation_advance(world, seconds, out);
    report unused = {0};
    if (!scene_emit_objects(world, world->simulation.time, advanced ? out : &unused)) return false;
    frame *contents = &world->frame;
    contents->post = world->values.post;
    contents->fog = world->values.fog;
    contents->wind = world->values.wind;
    camera_rig_emit(world);
    environment_emit(&world->values.environment, world);
    return advanced;
}

object *scene_find(const scene *world, const char *name) {
    char *as_in_files = text_to_utf8(name, strlen(name));
    object *found = NULL;
    for (size_t i = 0; !found && i < world->objects.count; i++) {
        const char *own = world->objects.items[i]->values.name;
        if (own && strcmp(own, as_in_files) == 0) found = world->objects.items[i];
    }
    free(as_in_files);
    return found;
}

object *scene_require(const scene *world, const char *name, report *out) {
    object *found = scene_find(world, name);
    if (found) return found;
    suggestion best = {.word = name};
    EACH(each, world->objects)
        if ((*each)->values.name) suggestion_offer(&best, (*each)->values.name);
    if (best.nearest)
        report_error(out, "nothing is named \"%s\"; did you mean \"%s\"?", name, best.nearest);
    else
        report_error(out, "nothing is named \"%s\"", name);
    return NULL;
}

static bool box_holds(box3 outer, box3 inner) {
    return max_component3(max3(sub3(outer.min, inner.min), sub3(inner.max, outer.max))) <= 0;
}

static box3 terrain_bounds(const frame_terrain *land) {
    const float4 *axes = land->transform.column;
    if (axes[1].x == 0 && axes[1].z == 0) return land->bounds; // Upright, its box's corners are its own.
    box3 bounds = box_empty();
    for (int row = 0; row < land->field->rows; row++)
        for (int column = 0; column < land->field->columns; column++)
            bounds = box_add(bounds,
                             transform_point(&land->transform, heightfield_sample_position(land->field, column, row)));
    return bounds;
}

box3 scene_exact_bounds(const scene *world) {
    box3 bounds = box_empty();
    EACH(item, world->frame.items)
        if (!box_holds(bounds, item->bounds))
            bounds = box_union(bounds, mesh_transformed_bounds(item->mesh, &item->transform));
    EACH(land, world->frame.terrains) bounds = box_union(bounds, terrain_bounds(land));
    EACH(water, world->frame.waters)
        if (water->mesh) bounds = box_union(bounds, mesh_transformed_bounds(water->mesh, &water->transform));
    EACH(mirror, world->frame.mirrors)
        bounds = box_union(bounds, mesh_transformed_bounds(mirror->mesh, &mirror->transform));
    return bounds;
}
