// What a program that stays open needs: finding a scene, reading its files again, and saving what was done to it.
#include "api/api.h"

#include "base/file.h"
#include "base/file_log.h"
#include "scene/load/change.h"
#include "scene/load/override.h"
#include "scene/load/part.h"
#include "scene/objects/types.h"

#include <string.h>

bool dio_world_exists(const char *name) {
    if (!name) return false;
    char *path = format_text(BUILTIN_PREFIX "worlds/%s/scene.json", name);
    bool exists = file_exists(path);
    free(path);
    return exists;
}

// A bare model or tree has no document on disk. Rebuilding the one that it was given reads the file again.
static json_object *read_again(const scene *world, const char *const *overrides, size_t count, report *out) {
    if (!is_scene_file(world->path)) return document_copy(scene_document(world));
    json_object *document = json_read(world->files, world->path, out);
    if (is_tree_grammar(document)) {
        json_object_put(document);
        return document_copy(scene_document(world));
    }
    for (size_t i = 0; document && i < count; i++) {
        if (override_apply(document, overrides[i], out)) continue;
        report_prefix(out, "%s", world->path);
        json_object_put(document);
        return NULL;
    }
    return document;
}

bool dio_scene_reload(dio_scene *world, const char *const *overrides, size_t override_count, dio_error *error) {
    if (!GIVEN(world) || !api_check_overrides(overrides, override_count, error)) return false;
    report out = world->usual_report;
    json_object *document = read_again(world->contents, overrides, override_count, &out);
    return api_outcome(document && scene_replace_document(world->contents, document, &out), &out, error);
}

const char *dio_scene_file(const dio_scene *world, size_t index) {
    const file_log *log = world ? world->files.log : NULL;
    return log && index < log->paths.count ? log->paths.items[index] : NULL;
}

static json_object *describe_event(const input_event *event) {
    json_object *entry = json_object_new_object();
    json_object_object_add(entry, "time", json_object_new_double(event->time));
    if (!event->action) {
        json_object_object_add(entry, event->down ? "press" : "release", json_object_new_string(key_name(event->key)));
        return entry;
    }
    // An entry of a replay file may hold keys beside its action, and those are events of their own.
    json_object_object_foreach(event->action, name, value)
        if (strcmp(name, "press") != 0 && strcmp(name, "release") != 0)
            json_object_object_add(entry, name, json_object_get(value));
    return entry;
}

bool dio_scene_save_inputs(const dio_scene *world, const char *path, dio_error *error) {
    if (!GIVEN(world) || !GIVEN(path)) return false;
    text_builder text = {0};
    text_append(&text, "[");
    EACH(event, world->contents->simulation.inputs.events) {
        json_object *entry = describe_event(event);
        text_append(&text, "%s\n  %s", text.count > 1 ? "," : "", json_object_to_json_string(entry));
        json_object_put(entry);
    }
    text_append(&text, "\n]\n");
    report out = {0};
    bool ok = file_write(path, text.items, text.count, &out);
    free(text.items);
    return api_outcome(ok, &out, error);
}
