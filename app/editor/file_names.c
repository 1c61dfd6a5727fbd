#include "editor/file_names.h"

#include "editor/paths.h"

#include <stdio.h>

enum { ENTRY_SIZE = PATH_SIZE + 64 };

static const char *entry_name(const char *key, const char *name, char entry[ENTRY_SIZE]) {
    snprintf(entry, ENTRY_SIZE, "%s\n%s", key, name);
    return entry;
}

// The two documents differ only in their file names.
static void note_differences(json_object *known, const char *key, json_object *written, json_object *absolute) {
    if (string_of(written) && string_of(absolute) && !is_string(written, string_of(absolute))) {
        char entry[ENTRY_SIZE];
        json_object_object_add(known, entry_name(key, string_of(written), entry), json_object_get(absolute));
    }
    for (size_t i = 0; i < length_of(written); i++)
        note_differences(known, key, entry_of(written, i), entry_of(absolute, i));
    if (!is_section(written)) return;
    json_object_object_foreach(written, name, member) note_differences(known, name, member, member_of(absolute, name));
}

void file_names_note(json_object *known, const dio_scene *scene, json_object *document) {
    char *text = dio_scene_standalone_document(scene);
    json_object *standalone = parse_document(text);
    note_differences(known, "", document, standalone);
    json_object_put(standalone);
    free(text);
}

const char *file_names_find(json_object *known, const char *key, const char *name) {
    char entry[ENTRY_SIZE];
    const char *absolute = string_of(member_of(known, entry_name(key, name, entry)));
    return absolute ? absolute : name;
}

static void rebase(json_object *known, json_object *now_known, const char *key, json_object *value,
                   const char *folder) {
    const char *name = string_of(value), *absolute = name ? file_names_find(known, key, name) : NULL;
    if (absolute != name) {
        char relative[PATH_SIZE], entry[ENTRY_SIZE];
        if (*absolute == '/') path_from(folder, absolute, relative);
        json_object_set_string(value, *absolute == '/' ? relative : absolute);
        json_object_object_add(now_known, entry_name(key, string_of(value), entry), json_object_new_string(absolute));
    }
    for (size_t i = 0; i < length_of(value); i++) rebase(known, now_known, key, entry_of(value, i), folder);
    if (!is_section(value)) return;
    json_object_object_foreach(value, inner_key, member) rebase(known, now_known, inner_key, member, folder);
}

void file_names_rebase(json_object *known, json_object *now_known, json_object *document, const char *folder) {
    rebase(known, now_known, "", document, folder);
}
