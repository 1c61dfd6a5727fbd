// Saves a scene's JSON. A file name is known by its key and not by having been read, since some are read only later,
// as when a key binding sets one.
#include "scene/export/export.h"

#include "base/file.h"
#include "base/text.h"
#include "scene/export/sidecars.h"
#include "scene/load/document.h"
#include "scene/objects/types.h"
#include "scene/property/read_properties.h"
#include "scene/sections/material_maps.h"
#include "scene/sections/materials.h"

#include <string.h>

typedef struct saver {
    reader in;
    char *real_folder, *real_path; ///< Of the output. The latter is null for a new file, and both for none.
    ARRAY(const char *) file_keys;
    bool names_output; ///< The scene needs the file that it would replace.
    text_builder text;
    sidecars beside;
} saver;

static void find_file_keys(saver *state, const property_table *table) {
    EACH_ROW(row, table) {
        bool short_for_file = row->table && row->table->shorthand && row->table->rows->kind == PROPERTY_FILE;
        if (row->kind == PROPERTY_FILE || row->kind == PROPERTY_ARRAY || short_for_file)
            PUSH(state->file_keys, row->name);
        find_file_keys(state, row->table);
    }
}

static void find_all_file_keys(saver *state) {
    static const char *const outside_tables[] = {"faces", "leafTextureFile", "woodTextureFile"};
    for (size_t i = 0; i < COUNT_OF(outside_tables); i++) PUSH(state->file_keys, outside_tables[i]);
    find_file_keys(state, &scene_table);
    find_file_keys(state, &object_table);
    find_file_keys(state, &material_table);
    find_file_keys(state, &map_table);
    for (const object_type *const *type = object_types; *type; type++) find_file_keys(state, (*type)->table);
}

// `key` may be a whole path, as -D takes it.
static bool is_file_key(const saver *state, const char *key) {
    const char *dot = strrchr(key, '.');
    EACH(known, state->file_keys)
        if (text_equal_any_case(dot ? dot + 1 : key, *known)) return true;
    return false;
}

// With a slash at its end. Null if it does not exist.
static char *real_folder_of(const char *path) {
    const char *slash = strrchr(path, '/');
    char *folder = format_text("%.*s.", slash ? (int)(slash + 1 - path) : 0, path), *real = realpath(folder, NULL);
    char *result = real ? format_text("%s%s", real, real[1] ? "/" : "") : NULL;
    free(folder);
    free(real);
    return result;
}

// Both are absolute, and the folder ends with a slash.
static char *relative_path(const char *folder, const char *target) {
    size_t shared = 0;
    for (size_t i = 0; folder[i] && folder[i] == target[i]; i++)
        if (folder[i] == '/') shared = i + 1;
    text_builder path = {0};
    for (const char *at = folder + shared; *at; at++)
        if (*at == '/') text_append(&path, "../");
    text_append(&path, "%s", target + shared);
    return path.items;
}

static bool is_same_file(const char *path, const char *real_path) {
    char *real = realpath(path, NULL);
    bool same = real && real_path && strcmp(real, real_path) == 0;
    free(real);
    return same;
}

// A link keeps its own name, since its suffix and its neighbours matter.
static char *absolute_name(const char *path) {
    const char *slash = strrchr(path, '/');
    char *folder = real_folder_of(path), *name = folder ? format_text("%s%s", folder, slash ? slash + 1 : path) : NULL;
    free(folder);
    return name;
}

// What names the same file from the new folder, to be freed. Null if the text can stay, or names no file.
static char *moved_name(saver *state, json_object *value) {
    const char *name = json_text(value), *found = NULL;
    if (!read_property(&state->in, &(property){.kind = PROPERTY_FILE}, value, &found) ||
        !file_readable(state->in.load->files, found))
        return NULL;
    if (strncmp(found, BUILTIN_PREFIX, strlen(BUILTIN_PREFIX)) == 0) return copy_text(found);
    if (!state->real_folder) return absolute_name(found);
    state->names_output |= is_same_file(found, state->real_path);
    char *unmoved = format_text("%s%s", name[0] == '/' ? "" : state->real_folder, name), *real = realpath(found, NULL);
    char *target = is_same_file(unmoved, real) ? NULL : absolute_name(found);
    char *moved = target ? relative_path(state->real_folder, target) : NULL;
    free(unmoved);
    free(real);
    free(target);
    return moved;
}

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
        append_value(state, member, is_file_key(state, key), depth + 1);
        separator = ",";
    }
    if (*separator) text_append(&state->text, "\n%*s", 2 * depth, "");
    text_append(&state->text, "}");
}

static void append_value(saver *state, json_object *value, bool names_file, int depth) {
    char *moved = names_file && state->real_folder ? sidecar_for(&state->beside, value) : NULL;
    if (!moved && names_file && json_text(value)) moved = moved_name(state, value);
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

static void append_scene(saver *state, const scene *scene) {
    value_store store = {0};
    report ignored = {0};
    loader load = {.report = &ignored, .files = scene->files};
    state->in = (reader){.load = &load, .store = &store, .file = scene->path};
    find_all_file_keys(state);
    json_object *document = document_write(scene, NULL, NULL);
    append_value(state, document, false, 0);
    text_append(&state->text, "\n");
    json_object_put(document);
    free(state->file_keys.items);
    store_free(&store);
    state->in = (reader){0};
}

bool export_document(const scene *scene, const char *path, report *report) {
    saver state = {.real_folder = real_folder_of(path), .beside = {scene, path, .report = report}};
    if (!state.real_folder) return FAIL(report, "%s: cannot write: its folder does not exist", path);
    state.real_path = realpath(path, NULL);
    append_scene(&state, scene);
    bool ok = state.names_output ? FAIL(report, "%s: cannot write: the scene uses this file", path)
                                 : sidecars_write(&state.beside, state.text.items, state.text.count);
    sidecars_free(&state.beside);
    free(state.text.items);
    free(state.real_folder);
    free(state.real_path);
    return ok;
}

char *standalone_document(const scene *scene) {
    saver state = {0};
    append_scene(&state, scene);
    return state.text.items;
}
