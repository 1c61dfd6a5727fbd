// Saves a scene's JSON.
#include "scene/export/export.h"

#include "base/text.h"
#include "scene/export/file_names.h"
#include "scene/export/sidecars.h"
#include "scene/load/document.h"

typedef struct saver {
    file_names names;
    text_builder text;
    sidecars beside;
} saver;

static void append_plain(saver *state, json_object *value) {
    text_append(&state->text, "%s", json_object_to_json_string_ext(value, JSON_C_TO_STRING_NOSLASHESCAPE));
}

static void append_quoted(saver *state, const char *text) {
    json_object *value = json_object_new_string(text);
    append_plain(state, value);
    json_object_put(value);
}

static void append_value(saver *state, json_object *value, bool names_file, int depth);

static void append_list(saver *state, json_object *list, bool names_files, int depth) {
    bool tall = json_object_is_type(json_count(list) ? json_object_array_get_idx(list, 0) : NULL, json_type_object);
    text_append(&state->text, "[");
    for (size_t i = 0; i < json_count(list); i++) {
        if (i > 0) text_append(&state->text, tall ? "," : ", ");
        if (tall) text_append(&state->text, "\n%*s", 2 * depth + 2, "");
        append_value(state, json_object_array_get_idx(list, i), names_files, depth + tall);
    }
    if (tall) text_append(&state->text, "\n%*s", 2 * depth, "");
    text_append(&state->text, "]");
}

static void append_members(saver *state, json_object *section, int depth) {
    const char *separator = "";
    text_append(&state->text, "{");
    json_object_object_foreach(section, key, member) {
        text_append(&state->text, "%s\n%*s", separator, 2 * depth + 2, "");
        append_quoted(state, key);
        text_append(&state->text, ": ");
        append_value(state, member, is_file_key(&state->names, key), depth + 1);
        separator = ",";
    }
    if (*separator) text_append(&state->text, "\n%*s", 2 * depth, "");
    text_append(&state->text, "}");
}

static void append_value(saver *state, json_object *value, bool names_file, int depth) {
    char *moved = names_file && state->names.real_folder ? sidecar_for(&state->beside, value) : NULL;
    if (!moved && names_file && json_text(value))
        moved = moved_file_name(&state->names, state->beside.scene->path, value);
    if (moved)
        append_quoted(state, moved);
    else if (json_object_is_type(value, json_type_array))
        append_list(state, value, names_file, depth);
    else if (json_object_is_type(value, json_type_object))
        append_members(state, value, depth);
    else
        append_plain(state, value);
    free(moved);
}

// `path` is null for absolute file names.
static saver write_scene(const scene *scene, const char *path, report *report) {
    saver state = {.names = file_names_start(scene->files, path), .beside = {scene, path, .report = report}};
    json_object *document = document_write(scene, NULL, NULL);
    append_value(&state, document, false, 0);
    text_append(&state.text, "\n");
    json_object_put(document);
    return state;
}

bool export_document(const scene *scene, const char *path, report *report) {
    saver state = write_scene(scene, path, report);
    const bool ok = !state.names.real_folder   ? FAIL(report, "%s: cannot write: its folder does not exist", path)
                    : state.names.names_output ? FAIL(report, "%s: cannot write: the scene uses this file", path)
                                               : sidecars_write(&state.beside, state.text.items, state.text.count);
    sidecars_free(&state.beside);
    free(state.text.items);
    file_names_free(&state.names);
    return ok;
}

char *standalone_document(const scene *scene) {
    saver state = write_scene(scene, NULL, NULL);
    file_names_free(&state.names);
    return state.text.items;
}
