#include "scene/load/load.h"

#include "base/builtin_files.h"
#include "base/clock.h"
#include "base/file.h"
#include "base/path.h"
#include "scene/live/change.h"
#include "scene/load/override.h"
#include "scene/load/part.h"
#include "scene/load/rebuild.h"
#include "scene/objects/nature/tree.h"
#include "scene/property/read_properties.h"
#include "scene/sim/playback.h"

#include <string.h>

static const char WORLDS[] = "worlds/", WORLD_FILE[] = "scene.json";

char *shipped_world_names(void) {
    text_builder names = {0};
    for (const builtin_file *file = builtin_files; file->path; file++) {
        if (strncmp(file->path, WORLDS, strlen(WORLDS)) != 0 || strcmp(path_name(file->path), WORLD_FILE) != 0)
            continue;
        const char *name = file->path + strlen(WORLDS);
        text_append(&names, "%s%.*s", names.count ? ", " : "", (int)strcspn(name, "/"), name);
    }
    return names.items;
}

static bool unknown_world(const char *name, report *report) {
    char *names = shipped_world_names();
    report_error(report, "%s: no such file or shipped world; the worlds are %s", name, names);
    free(names);
    return false;
}

static char *find_input(const file_access *files, const char *input, report *report) {
    if (file_readable(files, input) || strpbrk(input, "./")) return copy_text(input);
    char *path = format_text(BUILTIN_PREFIX "%s%s/%s", WORLDS, input, WORLD_FILE);
    if (file_exists(path) || unknown_world(input, report)) return path;
    free(path);
    return NULL;
}

// A bare model or tree stands in a scene of its own, so that -D works on it as on any other.
static json_object *scene_around(const char *type, const char *path) {
    json_object *document = json_tokener_parse(
        "{\"environment\": {\"studio\": true}, \"post\": {\"ambient_occlusion\": 1}, \"objects\": [{}]}");
    json_object *file = json_object_new_string(path);
    mark_as_typed(file);
    json_object *entry = json_object_array_get_idx(json_member(document, "objects"), 0);
    json_object_object_add(entry, "type", json_object_new_string(type));
    json_object_object_add(entry, "name", json_object_new_string(type));
    json_object_object_add(entry, "file", file);
    if (strcmp(type, "model") == 0) json_object_object_add(entry, "recenter", json_object_new_boolean(true));
    return document;
}

void scene_destroy(scene *scene) {
    if (!scene) return;
    scene_release_built(scene, &scene->assets);
    free(scene->handles.slots.items);
    memory_textures_free(&scene->textures);
    json_object_put(scene->own_objects);
    input_log_free(&scene->simulation.inputs);
    json_object_put(scene->simulation.unplayed);
    assets_free(&scene->assets);
    workers_destroy(scene->workers);
    free(scene->path);
    free(scene);
}

scene *scene_create(const file_access *files, const char *path, json_object *document, const char *const *overrides,
                    size_t override_count, report *report) {
    override_list into_parts = {0};
    bool ok = document && (overrides_apply(document, overrides, override_count, &into_parts, report) ||
                           FAIL_WITHIN(report, "%s", path));
    if (!ok) {
        json_object_put(document);
        free(into_parts.items);
        return NULL;
    }
    scene *scene = NEW(struct scene);
    scene->path = copy_text(path);
    scene->frame.generation = scene->frame.revision = (uint64_t)(clock_milliseconds() * 1e6) ^ (uintptr_t)scene;
    scene->files = files;
    scene->workers = workers_create(0);
    scene->handles.first_generation = (uint32_t)hash_mix(scene->frame.revision, 0);
    scene->own_objects = json_object_new_boolean(true);
    ok = scene_rebuild(scene, document, report) && scene_apply_overrides(scene, &into_parts, report) &&
         scene_set_time(scene, 0, report);
    free(into_parts.items);
    if (ok) return scene;
    scene_destroy(scene);
    return NULL;
}

scene *scene_load(const file_access *files, const char *input, const char *const *overrides, size_t override_count,
                  report *report) {
    char *path = find_input(files, input, report);
    if (!path) return NULL;
    json_object *document = is_scene_file(path) ? json_read(files, path, report) : scene_around("model", path);
    if (is_tree_grammar(document)) {
        json_object_put(document);
        document = scene_around("tree", path);
    }
    scene *scene = scene_create(files, path, document, overrides, override_count, report);
    free(path);
    return scene;
}
