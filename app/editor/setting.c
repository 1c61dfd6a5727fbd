#include "editor/setting.h"

#include <stdio.h>

enum { MAX_BASES = 16 };

setting setting_root(workspace *work) {
    return (setting){.work = work, .schema = work->schema, .written = work->document};
}

const char *setting_shorthand(const setting *section) {
    json_object *value = section->written;
    bool is_bare = value && !is_switch(value) && (!is_section(value) || is_keyed(value));
    return is_bare ? string_of(member_of(section->schema, "x-shorthand")) : NULL;
}

setting setting_member(const setting *section, const char *key) {
    const char *shorthand = setting_shorthand(section);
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

const setting *setting_document(const setting *place) {
    return place->holder ? setting_document(place->holder) : place;
}

const setting *setting_owner(const setting *place) {
    return !place || place->object ? place : setting_owner(place->holder);
}

typedef struct object_visit {
    unsigned id;
    bool (*use)(const setting *definition, void *user);
    void *user;
} object_visit;

static bool descend(const setting *holder, const object_visit *visit) {
    if (holder->object == visit->id) return visit->use(holder, visit->user);
    const outline *tree = workspace_outline(holder->work);
    unsigned child = visit->id;
    while (outline_at(tree, child)->parent != holder->object) child = outline_at(tree, child)->parent;
    setting list = setting_member(holder, list_key_of(holder->object));
    setting definition = setting_entry(&list, outline_index_in(tree, child, list.written));
    definition.object = child;
    definition.schema = workspace_definition(holder->work, "object");
    return definition.index < length_of(list.written) && descend(&definition, visit);
}

bool with_object(workspace *work, unsigned id, bool (*use)(const setting *definition, void *user), void *user) {
    if (id == 0 || id >= workspace_outline(work)->count) return false;
    setting root = setting_root(work);
    root.written = json_object_get(workspace_document_with(work, id));
    root.unpacked = root.written != work->document;
    bool ok = descend(&root, &(object_visit){id, use, user});
    json_object_put(root.written);
    return ok;
}

setting *setting_retain(const setting *place) {
    setting *kept = resized(NULL, 1, sizeof *kept);
    *kept = *place;
    if (place->holder) kept->holder = setting_retain(place->holder);
    if (place->key) kept->key = strdup(place->key);
    json_object_get(kept->written);
    return kept;
}

void setting_release(setting *kept) {
    if (!kept) return;
    setting_release((setting *)kept->holder);
    json_object_put(kept->written);
    free((char *)kept->key);
    free(kept);
}

bool setting_path(const setting *place, char path[PATH_SIZE]) {
    const setting *holder = place->holder;
    path[0] = '\0';
    if (place->object || !holder) return !place->unpacked;
    bool leads =
        place->key ? *place->key && !strchr(place->key, '.') && !setting_shorthand(holder) : is_list(holder->written);
    if (!leads || !setting_path(holder, path)) return false;
    size_t used = strlen(path), room = PATH_SIZE - used;
    return (size_t)(place->key ? snprintf(path + used, room, "%s%s", used ? "." : "", place->key)
                               : snprintf(path + used, room, ".%zu", place->index)) < room;
}

unsigned setting_owner_id(const setting *place) { return setting_owner(place) ? setting_owner(place)->object : 0; }

static json_object *from_bases(const setting *place) {
    if (place->holder->schema != workspace_definition(place->work, "material")) return NULL;
    json_object *definition = place->holder->written, *named = member_of(setting_document(place)->written, "materials");
    for (int depth = 0; depth < MAX_BASES && !member_of(definition, place->key); depth++)
        definition = member_of(named, string_of(member_of(definition, "base")));
    return member_of(definition, place->key);
}

json_object *setting_value(const setting *place) {
    char path[PATH_SIZE];
    json_object *value = place->written ? place->written : from_bases(place);
    if (!value && setting_path(place, path)) value = workspace_value(place->work, setting_owner_id(place), path);
    return value ? value : member_of(place->schema, "default");
}
