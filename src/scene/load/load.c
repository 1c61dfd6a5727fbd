// From a name on the command line to a scene.
#include "base/builtin_files.h"
#include "base/clock.h"
#include "base/file.h"
#include "base/hash.h"
#include "base/path.h"
#include "scene/load/override.h"
#include "scene/load/part.h"
#include "scene/objects/placement.h"
#include "scene/objects/types.h"
#include "scene/sections/material_maps.h"
#include "scene/sections/materials.h"
#include "scene/sim/actions.h"

#include <string.h>

static const char WORLDS[] = "worlds/", WORLD_FILE[] = "scene.json";

char *shipped_world_names(void) {
    text_builder names = {0};
    for (const builtin_file *file = builtin_files; file->path; file++) {
        if (strncmp(file->path, WORLDS, strlen(WORLDS)) != 0 || strcmp(path_name(file->path), WORLD_FILE) != 0)
            continue;
        const char *world = file->path + strlen(WORLDS);
        text_append(&names, "%s%.*s", names.count ? ", " : "", (int)strcspn(world, "/"), world);
    }
    return names.items;
}

static bool unknown_world(const char *name, report *out) {
    char *names = shipped_world_names();
    report_error(out, "%s: no such file or shipped world; the worlds are %s", name, names);
    free(names);
    return false;
}

static char *find_input(const file_access *files, const char *input, report *out) {
    if (file_readable(files, input) || strpbrk(input, "./")) return copy_text(input);
    char *path = format_text(BUILTIN_PREFIX "%s%s/%s", WORLDS, input, WORLD_FILE);
    if (file_exists(path) || unknown_world(input, out)) return path;
    free(path);
    return NULL;
}

// A bare model or tree stands in a scene of its own, so that -D works on it as on any other.
static json_object *scene_around(const char *type, const char *path) {
    json_object *document = json_tokener_parse("{\"environment\": {\"studio\": true}, \"objects\": [{}]}");
    json_object *file = json_object_new_string(path);
    mark_as_typed(file);
    json_object *entry = json_object_array_get_idx(json_member(document, "objects"), 0);
    json_object_object_add(entry, "type", json_object_new_string(type));
    json_object_object_add(entry, "name", json_object_new_string(type));
    json_object_object_add(entry, "file", file);
    return document;
}

bool check_scene_version(const char *path, json_object *document, report *out) {
    double version = 0;
    if (json_number(json_member(document, "version"), &version) && version > SCENE_VERSION)
        return FAIL(out, "%s: version: the scene is of version %g, and this Diorama reads up to version %d", path,
                    version, SCENE_VERSION);
    return true;
}

static bool check_objects(const scene *world, report *out) {
    EACH(each, world->objects)
        if ((*each)->type->check && !(*each)->type->check(world, *each, out)) return false;
    return true;
}

static bool build_scene(scene *world, json_object *document, report *out) {
    const loader load = {out, world->workers, world->files};
    material_scope materials = {0};
    builder build = {
        .in = {.load = &load, .store = &world->store, .file = world->path}, .scene = world, .materials = &materials};
    scene_values *values = &world->values;
    const progress_span whole = {0, 1};
    bool ok = check_scene_version(world->path, document, out) &&
              read_properties(&build.in, &scene_table, document, values) && check_map_total(&build, document) &&
              report_step(out, whole, 0, 0.8f) && build_contents(&build, values, NULL) && placement_link(&build) &&
              report_step(out, whole, 0.8f, 0.85f) && environment_build(&build, &values->environment) &&
              check_objects(world, out) && report_step(out, whole, 0.85f, 0.9f) && scene_emit_objects(world, 0, out) &&
              report_step(out, whole, 0.9f, 1) && colliders_build(world, out) && viewpoint_build(&build) &&
              bindings_build(&build) && report_step(out, whole, 1, 1);
    map_free(&materials.built, NULL);
    free(build.in.place.items);
    return ok;
}

static void release_built(scene *world) {
    EACH(each, world->objects) object_destroy(*each);
    EACH(each, world->materials) material_release(*each);
    free(world->objects.items);
    free(world->materials.items);
    free(world->simulated.items);
    colliders_free(&world->colliders);
    frame_free(&world->frame);
    store_free(&world->store);
}

// It builds in place, since tracks point into the scene, and keeps the old contents aside until it has succeeded.
bool scene_rebuild(scene *world, json_object *document, report *out) {
    scene old = *world;
    *world = (scene){.path = old.path,
                     .files = old.files,
                     .workers = old.workers,
                     .assets = old.assets,
                     .simulation = old.simulation,
                     .frame = {.edition = hash_mix(old.frame.edition, 1), .stock = old.frame.stock}};
    PUSH(world->store.documents, document);
    assets_mark_unused(&world->assets);
    if (!build_scene(world, document, out)) {
        release_built(world);
        old.assets = world->assets;
        *world = old;
        return false;
    }
    if (!viewpoint_is_same(&world->viewpoint, &old.viewpoint)) world->simulation.rig = (camera_rig){0};
    simulation_adopt(world, &old);
    release_built(&old);
    if (assets_sweep(&world->assets)) world->frame.stock = world->frame.edition;
    return true;
}

void scene_destroy(scene *world) {
    if (!world) return;
    release_built(world);
    input_log_free(&world->simulation.inputs);
    json_object_put(world->simulation.unplayed);
    assets_free(&world->assets);
    workers_destroy(world->workers);
    free(world->path);
    free(world);
}

scene *scene_create(const file_access *files, const char *path, json_object *document, const char *const *overrides,
                    size_t override_count, report *out) {
    bool ok = document != NULL;
    for (size_t i = 0; ok && i < override_count; i++)
        ok = override_apply(document, overrides[i], out) || FAIL_WITHIN(out, "%s", path);
    if (!ok) {
        json_object_put(document);
        return NULL;
    }
    scene *world = NEW(scene);
    world->path = copy_text(path);
    world->frame.stock = world->frame.edition = (uint64_t)(clock_milliseconds() * 1e6) ^ (uintptr_t)world;
    world->files = files;
    world->workers = workers_create(0);
    if (scene_rebuild(world, document, out) && scene_set_time(world, 0, out)) return world;
    scene_destroy(world);
    return NULL;
}

scene *scene_load(const file_access *files, const char *input, const char *const *overrides, size_t override_count,
                  report *out) {
    char *path = find_input(files, input, out);
    if (!path) return NULL;
    json_object *document = is_scene_file(path) ? json_read(files, path, out) : scene_around("model", path);
    if (is_tree_grammar(document)) {
        json_object_put(document);
        document = scene_around("tree", path);
    }
    scene *world = scene_create(files, path, document, overrides, override_count, out);
    free(path);
    return world;
}
