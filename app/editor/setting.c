#include "editor/setting.h"

#include <stdio.h>
#include <stdlib.h>

enum { MAX_BASES = 16 };

setting setting_root(workspace *work) {
    return (setting){.work = work, .path = "", .schema = work->schema, .written = work->document};
}

// The key that a bare value stands for, as in `"texture": "bark"`. Null if the section is not written so.
static const char *shorthand_of(const setting *section) {
    json_object *value = section->written;
    bool is_bare = value && !is_switch(value) && (!is_section(value) || is_keyed(value));
    return is_bare ? string_of(member_of(section->schema, "x-shorthand")) : NULL;
}

setting setting_member(const setting *section, const char *key) {
    const char *shorthand = shorthand_of(section);
    json_object *written = member_of(section->written, key);
    if (shorthand) written = strcmp(key, shorthand) == 0 ? section->written : NULL;
    return (setting){.work = section->work,
                     .holder = section,
                     .key = key,
                     .schema = member_of(member_of(section->schema, "properties"), key),
                     .written = written};
}

setting setting_entry(const setting *list, size_t index) {
    return (setting){.work = list->work,
                     .holder = list,
                     .index = index,
                     .schema = member_of(list->schema, "items"),
                     .written = is_list(list->written) ? entry_of(list->written, index) : list->written};
}

size_t setting_length(const setting *list) {
    return is_list(list->written) ? length_of(list->written) : list->written != NULL;
}

typedef struct object_visit {
    const char *path;
    bool (*use)(const setting *definition, void *user);
    void *user;
} object_visit;

// `rest` is "objects.N" or "children.N", with any further steps after a dot.
static bool descend(const setting *holder, const char *rest, const object_visit *visit) {
    char *end = NULL;
    setting list = setting_member(holder, holder->holder ? "children" : "objects");
    setting definition = setting_entry(&list, strtoul(rest + strlen(list.key) + 1, &end, 10));
    if (*end) return descend(&definition, end + 1, visit);
    definition.path = visit->path;
    definition.schema = workspace_definition(holder->work, "object");
    return visit->use(&definition, visit->user);
}

bool with_object(workspace *work, unsigned id, bool (*use)(const setting *definition, void *user), void *user) {
    const char *found = dio_scene_object_path(work->scene, id);
    if (!found) return false;
    char path[PATH_SIZE];
    snprintf(path, sizeof path, "%s", found);
    setting root = setting_root(work);
    json_object_get(root.written);
    bool ok = descend(&root, path, &(object_visit){path, use, user});
    json_object_put(root.written);
    return ok;
}

// False where no path leads: through a name with a dot, or into a value that is written in short.
static bool find_path(const setting *place, char path[PATH_SIZE]) {
    if (place->path) return snprintf(path, PATH_SIZE, "%s", place->path) < PATH_SIZE;
    const setting *holder = place->holder;
    bool leads =
        place->key ? *place->key && !strchr(place->key, '.') && !shorthand_of(holder) : is_list(holder->written);
    if (!leads || !find_path(holder, path)) return false;
    size_t used = strlen(path), room = PATH_SIZE - used;
    return (size_t)(place->key ? snprintf(path + used, room, "%s%s", used ? "." : "", place->key)
                               : snprintf(path + used, room, ".%zu", place->index)) < room;
}

static json_object *from_bases(const setting *place) {
    if (place->holder->schema != workspace_definition(place->work, "material")) return NULL;
    json_object *definition = place->holder->written, *named = member_of(place->work->document, "materials");
    for (int depth = 0; depth < MAX_BASES && !member_of(definition, place->key); depth++)
        definition = member_of(named, string_of(member_of(definition, "base")));
    return member_of(definition, place->key);
}

json_object *setting_value(const setting *place) {
    char path[PATH_SIZE];
    json_object *value = place->written ? place->written : from_bases(place);
    if (!value && find_path(place, path)) value = workspace_default(place->work, path);
    return value ? value : member_of(place->schema, "default");
}

// A copy of the document that has `value` at `place`. It shares all that is not on the way there.
static json_object *document_with(const setting *place, json_object *value) {
    const setting *holder = place->holder;
    if (!holder) return value;
    if (!place->key) return document_with(holder, spliced(holder->written, place->index, 1, value));
    const char *shorthand = shorthand_of(holder);
    json_object *section = shallow_copy(shorthand ? NULL : holder->written);
    if (shorthand) json_object_object_add(section, shorthand, json_object_get(holder->written));
    if (value)
        json_object_object_add(section, place->key, value);
    else
        json_object_object_del(section, place->key);
    return document_with(holder, section);
}

bool setting_change(const setting *place, json_object *value) {
    char path[PATH_SIZE];
    // By its path, a plain value often changes without anything being read again.
    bool is_plain = value && !is_section(value) && !is_section(entry_of(value, 0));
    if (is_plain && find_path(place, path)) return workspace_set(place->work, path, value);
    return workspace_replace(place->work, document_with(place, value));
}
