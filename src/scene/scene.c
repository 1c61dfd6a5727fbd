#include "scene/scene.h"

#include "base/text.h"
#include "scene/sections/post.h"

#include <string.h>

static const property scene_rows[] = {
    INT(scene_values, version, .initial = {SCENE_VERSION}, .min = 1, .help = "The version of the scene format"),
    INT(scene_values, seed, SIGNED, .help = "Varies everything that is random"),
    SECTION(scene_values, environment, .table = &environment_table,
            .help = "Image-based lighting (IBL) from an HDRI, a sky or a colour, and the background"),
    SECTION(scene_values, camera, .table = &camera_table, .help = "Where the scene is seen from"),
    JSON(scene_values, cameras, .help = "Further cameras by name, for `camera.use`"),
    SECTION(scene_values, post, .table = &post_table,
            .help = "Post-processing: tone mapping, anti-aliasing, SSAO, bloom and motion blur"),
    SECTION(scene_values, fog, .table = &fog_table, .help = "Distance fog and height fog"),
    VEC2(scene_values, wind, .initial = {3, 2}, .min = -100, .max = 100, .unit = "m/s",
         .help = "Along X and Z. It moves grass, trees and smoke"),
    JSON(scene_values, materials, .help = "PBR materials by name"),
    JSON(scene_values, objects, .help = "A list of objects"),
    JSON(scene_values, keys, .help = "For each key's name, an action or a list of them"),
    KEY("$schema", scene_values, schema, .kind = PROPERTY_TEXT, .help = "For editors; ignored"),
};
const property_table scene_table = {ROWS(scene_values, scene_rows)};

object *scene_find(const scene *scene, const char *name) {
    char *as_in_files = text_to_utf8(name, strlen(name));
    object *found = NULL;
    for (size_t i = 0; !found && i < scene->objects.count; i++) {
        const char *own = scene->objects.items[i]->values.name;
        if (own && strcmp(own, as_in_files) == 0) found = scene->objects.items[i];
    }
    free(as_in_files);
    return found;
}

object *scene_require(const scene *scene, const char *name, report *report) {
    object *found = scene_find(scene, name);
    if (found) return found;
    suggestion best = {.word = name};
    EACH(each, scene->objects)
        if ((*each)->values.name) suggestion_offer(&best, (*each)->values.name);
    if (best.nearest)
        report_error(report, "nothing is named \"%s\"; did you mean \"%s\"?", name, best.nearest);
    else
        report_error(report, "nothing is named \"%s\"", name);
    return NULL;
}

static bool box_holds(box3 outer, box3 inner) {
    return max_component3(max3(sub3(outer.min, inner.min), sub3(inner.max, outer.max))) <= 0;
}

static box3 terrain_bounds(const frame_terrain *land) {
    const float4 *axes = land->transform.column;
    if (axes[1].x == 0 && axes[1].z == 0) return land->bounds; // An upright terrain's bounding box is already exact.
    box3 bounds = box_empty();
    for (int row = 0; row < land->field->rows; row++)
        for (int column = 0; column < land->field->columns; column++)
            bounds = box_add(bounds,
                             transform_point(&land->transform, heightfield_sample_position(land->field, column, row)));
    return bounds;
}

box3 scene_exact_bounds(const scene *scene) {
    box3 bounds = box_empty();
    EACH(item, scene->frame.items)
        if (!box_holds(bounds, item->bounds))
            bounds = box_union(bounds, mesh_transformed_bounds(item->mesh, &item->transform));
    EACH(land, scene->frame.terrains) bounds = box_union(bounds, terrain_bounds(land));
    EACH(water, scene->frame.waters)
        if (water->mesh) bounds = box_union(bounds, mesh_transformed_bounds(water->mesh, &water->transform));
    EACH(mirror, scene->frame.mirrors)
        bounds = box_union(bounds, mesh_transformed_bounds(mirror->mesh, &mirror->transform));
    return bounds;
}

bool check_scene_version(const char *path, json_object *document, report *report) {
    double version = 0;
    if (json_number(json_member(document, "version"), &version) && version > SCENE_VERSION)
        return FAIL(report, "%s: version: the scene is of version %g, and this Diorama reads up to version %d", path,
                    version, SCENE_VERSION);
    return true;
}
