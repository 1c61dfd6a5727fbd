#include "scene/export/file_names.h"

#include "base/text.h"
#include "scene/objects/types.h"
#include "scene/property/read_properties.h"
#include "scene/sections/material_maps.h"
#include "scene/sections/materials.h"

#include <string.h>

static void find_file_keys(file_names *names, const property_table *table) {
    EACH_ROW(row, table) {
        bool short_for_file = row->table && row->table->shorthand && row->table->rows->kind == PROPERTY_FILE;
        if (row->kind == PROPERTY_FILE || row->kind == PROPERTY_ARRAY || short_for_file) PUSH(names->keys, row->name);
        find_file_keys(names, row->table);
    }
}

static void find_all_file_keys(file_names *names) {
    static const char *const outside_tables[] = {"faces", "leafTextureFile", "woodTextureFile"};
    for (size_t i = 0; i < COUNT_OF(outside_tables); i++) PUSH(names->keys, outside_tables[i]);
    find_file_keys(names, &scene_table);
    find_file_keys(names, &object_table);
    find_file_keys(names, &material_table);
    find_file_keys(names, &map_table);
    for (const object_type *const *type = object_types; *type; type++) find_file_keys(names, (*type)->table);
}

bool is_file_key(const file_names *names, const char *key) {
    const char *dot = strrchr(key, '.');
    EACH(known, names->keys)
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

static char *moved_name(file_names *names, reader *in, json_object *value) {
    const char *name = json_text(value), *found = NULL;
    if (!read_property(in, &(property){.kind = PROPERTY_FILE}, value, &found) || !file_readable(names->files, found))
        return NULL;
    if (strncmp(found, BUILTIN_PREFIX, strlen(BUILTIN_PREFIX)) == 0) return copy_text(found);
    if (!names->real_folder) return absolute_name(found);
    names->names_output |= is_same_file(found, names->real_path);
    char *unmoved = format_text("%s%s", name[0] == '/' ? "" : names->real_folder, name), *real = realpath(found, NULL);
    char *target = is_same_file(unmoved, real) ? NULL : absolute_name(found);
    char *moved = target ? relative_path(names->real_folder, target) : NULL;
    free(unmoved);
    free(real);
    free(target);
    return moved;
}

char *moved_file_name(file_names *names, const char *written_in, json_object *value) {
    value_store store = {0};
    report ignored = {0};
    reader in = {.load = &(loader){.report = &ignored, .files = names->files}, .store = &store, .file = written_in};
    char *moved = moved_name(names, &in, value);
    store_free(&store);
    return moved;
}

file_names file_names_start(const file_access *files, const char *output) {
    file_names names = {.files = files};
    names.real_folder = output ? real_folder_of(output) : NULL;
    names.real_path = output ? realpath(output, NULL) : NULL;
    find_all_file_keys(&names);
    return names;
}

void file_names_free(file_names *names) {
    free(names->keys.items);
    free(names->real_folder);
    free(names->real_path);
}
