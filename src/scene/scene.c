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

box3 scene_exact_bounds(const scene *scene) { return frame_exact_bounds(&scene->frame); }
box3 scene_framed_bounds(const scene *scene) { return frame_bulk_bounds(&scene->frame); }

bool check_scene_version(const char *path, json_object *document, report *report) {
    double version = 0;
    if (json_number(json_member(document, "version"), &version) && version > SCENE_VERSION)
        return FAIL(report, "%s: version: the scene is of version %g, and this Diorama reads up to version %d", path,
                    version, SCENE_VERSION);
    return true;
}
