// What a program that stays open needs: finding a scene, reading its files again, and saving what was done to it.
#include "api/api.h"

#include "base/file.h"
#include "base/file_log.h"
#include "scene/live/change.h"
#include "scene/load/document.h"
#include "scene/load/load.h"
#include "scene/load/part.h"
#include "scene/objects/nature/tree.h"

#include <string.h>

bool dio_world_exists(const char *name) {
    if (!name) return false;
    char *path = format_text(BUILTIN_PREFIX "worlds/%s/scene.json", name);
    bool exists = file_exists(path);
    free(path);
    return exists;
}

// A bare model or tree has no document on disk. Rebuilding the one that it was given reads the file again.
static json_object *read_again(const scene *scene, const char *const *overrides, size_t count,
                               override_list *into_parts, report *report) {
    if (!is_scene_file(scene->path)) return document_write(scene, NULL, NULL);
    json_object *document = json_read(scene->files, scene->path, report);
    if (is_tree_grammar(document)) {
        json_object_put(document);
        return document_write(scene, NULL, NULL);
    }
    if (!document || overrides_apply(document, overrides, count, into_parts, report)) return document;
    report_prefix(report, "%s", scene->path);
    json_object_put(document);
    return NULL;
}

// What reaches into parts is set afterwards, so it is tried on a scene of its own first.
static bool try_overrides(const scene *scene, json_object *document, const override_list *into_parts, report *report) {
    if (into_parts->count == 0) return true;
    struct scene *trial =
        scene_create(scene->files, scene->path, document_copy(document), into_parts->items, into_parts->count, report);
    const bool ok = trial != NULL;
    scene_destroy(trial);
    return ok;
}

bool dio_scene_reload(dio_scene *scene, const char *const *overrides, size_t override_count, dio_error *error) {
    if (!GIVEN(scene) || !api_check_overrides(overrides, override_count, error)) return false;
    report report = scene->usual_report;
    override_list into_parts = {0};
    json_object *document = read_again(scene->contents, overrides, override_count, &into_parts, &report);
    const bool ok = document && try_overrides(scene->contents, document, &into_parts, &report) &&
                    scene_replace_document(scene->contents, json_object_get(document), &report) &&
                    scene_apply_overrides(scene->contents, &into_parts, &report);
    json_object_put(document);
    free(into_parts.items);
    return api_outcome(ok, &report, error);
}

const char *dio_scene_file(const dio_scene *scene, size_t index) {
    const file_log *log = scene ? scene->files.log : NULL;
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

bool dio_scene_save_inputs(const dio_scene *scene, const char *path, dio_error *error) {
    if (!GIVEN(scene) || !GIVEN(path)) return false;
    text_builder text = {0};
    text_append(&text, "[");
    EACH(event, scene->contents->simulation.inputs.events) {
        json_object *entry = describe_event(event);
        text_append(&text, "%s\n  %s", text.count > 1 ? "," : "", json_object_to_json_string(entry));
        json_object_put(entry);
    }
    text_append(&text, "\n]\n");
    report report = {0};
    bool ok = file_write(path, text.items, text.count, &report);
    free(text.items);
    return api_outcome(ok, &report, error);
}
