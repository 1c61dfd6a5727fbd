#include "scene/load/rebuild.h"

#include "base/hash.h"
#include "scene/camera/select.h"
#include "scene/emit.h"
#include "scene/load/build_objects.h"
#include "scene/objects/placement.h"
#include "scene/objects/types.h"
#include "scene/property/read_properties.h"
#include "scene/sections/material_maps.h"
#include "scene/sim/actions.h"
#include "scene/sim/simulation.h"

static bool check_objects(const scene *scene, report *report) {
    EACH(each, scene->objects)
        if ((*each)->type->check && !(*each)->type->check(scene, *each, report)) return false;
    return true;
}

static bool build_scene(scene *scene, json_object *document, report *report) {
    const loader load = {report, scene->workers, scene->files};
    material_scope materials = {0};
    builder build = {.in = {.load = &load, .store = &scene->store, .file = scene->path},
                     .scene = scene,
                     .types = object_types,
                     .materials = &materials};
    scene_values *values = &scene->values;
    const progress_span whole = {0, 1};
    bool ok =
        check_scene_version(scene->path, document, report) &&
        read_properties(&build.in, &scene_table, document, values) && check_map_total(&build, document) &&
        report_step(report, whole, 0, 0.8f) && build_materials_and_objects(&build, values, NULL) &&
        placement_link(scene, report) && report_step(report, whole, 0.8f, 0.85f) &&
        environment_build(&build.in, &values->environment, json_member(document, "environment"), &scene->assets) &&
        check_objects(scene, report) && report_step(report, whole, 0.85f, 0.9f) &&
        scene_emit_objects(scene, 0, report) && report_step(report, whole, 0.9f, 1) &&
        colliders_build(&scene->colliders, &scene->objects, &scene->assets, report) && camera_select(&build) &&
        bindings_build(&build) && report_step(report, whole, 1, 1);
    map_free(&materials.built, NULL);
    free(build.in.place.items);
    return ok;
}

void scene_release_built(scene *scene) {
    EACH(each, scene->objects) object_destroy(*each);
    EACH(each, scene->materials) material_release(*each);
    free(scene->objects.items);
    free(scene->materials.items);
    free(scene->simulated.items);
    colliders_free(&scene->colliders);
    frame_free(&scene->frame);
    store_free(&scene->store);
}

// The rebuild works in place, since tracks point into the scene, and keeps the old contents aside until it has
// succeeded.
bool scene_rebuild(scene *scene, json_object *document, report *report) {
    struct scene old = *scene;
    *scene = (struct scene){.path = old.path,
                            .files = old.files,
                            .workers = old.workers,
                            .assets = old.assets,
                            .simulation = old.simulation,
                            .frame = {.revision = hash_mix(old.frame.revision, 1), .generation = old.frame.generation}};
    PUSH(scene->store.documents, document);
    assets_mark_unused(&scene->assets);
    if (!build_scene(scene, document, report)) {
        scene_release_built(scene);
        old.assets = scene->assets;
        *scene = old;
        return false;
    }
    if (!active_camera_is_same(&scene->camera, &old.camera)) scene->simulation.rig = (camera_rig){0};
    simulation_adopt(scene, &old);
    scene_release_built(&old);
    if (assets_sweep(&scene->assets)) scene->frame.generation = scene->frame.revision;
    return true;
}
