#include "scene/load/rebuild.h"

#include "base/hash.h"
#include "scene/camera/select.h"
#include "scene/emit.h"
#include "scene/load/build_objects.h"
#include "scene/load/succession.h"
#include "scene/objects/hierarchy.h"
#include "scene/objects/names.h"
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

builder scene_builder(scene *scene, const loader *load, object_list *made) {
    return (builder){.in = {.load = load, .store = &scene->store, .file = scene->path},
                     .scene = scene,
                     .types = object_types,
                     .materials = &scene->materials,
                     .default_material = scene->default_material,
                     .made = made};
}

static bool index_objects(scene *scene) {
    EACH(each, scene->objects) {
        names_add(&scene->names, *each);
        if ((*each)->type->step) PUSH(scene->simulated, *each);
    }
    scene->stale.order = true;
    scene_order(scene);
    return true;
}

static bool read_sections(builder *build) {
    scene *scene = build->scene;
    build->in.store = &scene->section_store;
    return check_scene_version(scene->path, scene->sections, build_report(build)) &&
           read_properties(&build->in, &scene_table, scene->sections, &scene->values);
}

static bool build_contents(builder *build) {
    scene *scene = build->scene;
    build->in.store = &scene->store;
    assets_hold_in(&scene->assets, &scene->held);
    return check_map_total(build, scene->sections) && build_materials_and_objects(build, &scene->values, NULL) &&
           index_objects(scene) && placement_link(scene, build_report(build)) &&
           check_objects(scene, build_report(build));
}

// The objects must have been prepared.
static bool build_sections(builder *build) {
    scene *scene = build->scene;
    build->in.store = &scene->section_store;
    assets_hold_in(&scene->assets, &scene->section_assets);
    return environment_build(&build->in, &scene->values.environment, json_member(scene->sections, "environment"),
                             &scene->assets) &&
           camera_select(build) && bindings_build(build);
}

static bool build_scene(scene *scene, report *report) {
    const loader load = {report, scene->workers, scene->files};
    builder build = scene_builder(scene, &load, &scene->objects);
    const progress_span whole = {0, 1};
    const bool ok = read_sections(&build) && report_step(report, whole, 0, 0.8f) && build_contents(&build) &&
                    report_step(report, whole, 0.8f, 0.85f) && scene_emit_objects(scene, 0, report) &&
                    report_step(report, whole, 0.85f, 0.9f) && build_sections(&build) &&
                    report_step(report, whole, 0.9f, 1) &&
                    colliders_build(&scene->colliders, &scene->objects, &scene->assets, report) &&
                    camera_measure(scene, report) && report_step(report, whole, 1, 1);
    scene->default_material = build.default_material;
    free(build.in.place.items);
    return ok;
}

void keep_built(const scene *scene, const object_list *made) {
    EACH(each, *made) {
        if ((*each)->values.children && !object_in_part(*each)) mark_own_list(scene, *each, (*each)->definition);
        (*each)->values.children = NULL;
    }
}

void scene_sweep(scene *scene) {
    if (assets_sweep(&scene->assets))
        scene->frame.generation = scene->frame.revision = hash_mix(scene->frame.revision, 1);
}

void scene_release_built(scene *built, assets *cache) {
    EACH_CHILD(each, built->top) object_destroy(*each, cache);
    free(built->top.slots.items);
    free(built->objects.items);
    free(built->animated.items);
    free(built->simulated.items);
    map_free(&built->names, free);
    map_free(&built->materials.built, NULL);
    map_free(&built->copied_materials, NULL);
    colliders_free(&built->colliders, cache);
    surface_index_free(&built->index);
    frame_free(&built->frame);
    store_free(&built->store);
    store_free(&built->section_store);
    assets_let_go(cache, &built->held);
    assets_let_go(cache, &built->section_assets);
    json_object_put(built->sections);
}

// The rebuild works in place, since tracks point into the scene, and keeps the old contents aside until it has
// succeeded.
static bool rebuild(scene *scene, json_object *document, bool written, const object *removed, report *report) {
    struct scene old = *scene;
    written = written && has_own_list(scene, NULL);
    *scene = (struct scene){.path = old.path,
                            .files = old.files,
                            .workers = old.workers,
                            .assets = old.assets,
                            .simulation = old.simulation,
                            .handles = old.handles,
                            .textures = old.textures,
                            .own_objects = old.own_objects,
                            .sections = document,
                            .stale = {.frame = true, .textures = old.stale.textures},
                            .previous = &old,
                            .frame = {.revision = hash_mix(old.frame.revision, 1), .generation = old.frame.generation}};
    const bool ok = build_scene(scene, report);
    assets_hold_in(&scene->assets, NULL);
    scene->previous = NULL;
    if (!ok) {
        scene_release_built(scene, &scene->assets);
        old.assets = scene->assets;
        old.textures = scene->textures;
        old.stale.frame = true; // What the assets keep, such as a sea, may have gone to another time.
        *scene = old;
        return false;
    }
    keep_built(scene, &scene->objects);
    if (scene->values.objects) mark_own_list(scene, NULL, document);
    scene->values.objects = NULL;
    succeed_objects(scene, &old.top, &scene->top, written, removed);
    EACH_CHILD(each, old.top) handles_retire(&scene->handles, *each);
    if (!active_camera_is_same(&scene->camera, &old.camera)) scene->simulation.rig = (camera_rig){0};
    simulation_adopt(scene, &scene->simulated, &old.simulated);
    simulation_reset_stateless(scene);
    scene_release_built(&old, &scene->assets);
    assets_let_go(&scene->assets, &scene->assets.loose);
    scene_sweep(scene);
    return true;
}

bool scene_rebuild(scene *scene, json_object *document, report *report) {
    return rebuild(scene, document, false, NULL, report);
}

bool scene_rebuild_written(scene *scene, const list_edit *edit, report *report) {
    return rebuild(scene, document_write(scene, NULL, edit), true, edit ? edit->removed : NULL, report);
}

bool scene_rebuild_sections(scene *scene, json_object *sections, report *report) {
    scene_order(scene);
    struct scene old = *scene;
    if (old.values.materials) // The materials that stay were read from this one.
        json_object_object_add(sections, "materials", json_object_get(old.values.materials));
    scene->sections = json_object_get(sections);
    scene->section_store = (value_store){0};
    scene->section_assets = (asset_list){0};
    scene->values = (scene_values){0};
    scene->camera = (active_camera){0};
    memset(scene->bindings, 0, sizeof scene->bindings);
    scene->previous = &old;
    const loader load = {report, scene->workers, scene->files};
    builder build = scene_builder(scene, &load, NULL);
    const bool ok = read_sections(&build) && build_sections(&build);
    free(build.in.place.items);
    assets_hold_in(&scene->assets, NULL);
    scene->previous = NULL;
    scene->values.objects = NULL;
    if (ok && !active_camera_is_same(&scene->camera, &old.camera)) scene->simulation.rig = (camera_rig){0};

    struct scene *dropped = ok ? &old : scene;
    store_free(&dropped->section_store);
    assets_let_go(&scene->assets, &dropped->section_assets);
    json_object_put(dropped->sections);
    old.assets = scene->assets;
    old.top = scene->top;
    if (!ok) *scene = old;
    scene->stale.layout |= ok;
    scene->stale.frame = true;
    scene->frame.revision = hash_mix(scene->frame.revision, 1);
    scene_sweep(scene);
    return ok;
}
