#include "editor/objects.h"

#include "editor/setting.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { NAME_SIZE = 256 };

/// What a new object needs beyond its type's defaults.
typedef struct starter {
    const char *type, *keys;
    float lift; ///< From the ground to its position.
    bool grows; ///< It covers another object.
} starter;

static const starter starters[] = {
    {"cube", "{}", 0.5f, false},
    {"sphere", "{}", 0.5f, false},
    {"cylinder", "{}", 0.5f, false},
    {"cone", "{}", 0.5f, false},
    {"prism", "{}", 0.5f, false},
    {"frustum", "{}", 0.5f, false},
    {"plane", "{}", 0.01f, false},
    {"mirror", "{}", 0.5f, false},
    {"lathe", "{'profile': [[0, 0], [0.25, 0], [0.4, 0.4], [0.15, 0.8], [0.2, 1]]}", 0, false},
    {"extrusion", "{'path': [[0, 0, 0], [0, 1, 0], [1, 1.5, 0]]}", 0, false},
    {"loft",
     "{'sections': [[[-0.5, 0, 0.5], [0, 0.5, 0.5], [0.5, 0, 0.5]], [[-0.5, 0, -0.5], [0, 1, -0.5], [0.5, 0, -0.5]]]}",
     0, false},
    {"laps", "{'gates': [[0, 0, 0], [0, 0, 50], [50, 0, 25]]}", 0, false},
    {"sun", "{}", 3, false},
    {"point_light", "{}", 1.5f, false},
    {"spot_light", "{}", 2.5f, false},
    {"probe", "{}", 1, false},
    {"swarm", "{}", 1, false},
    {"water", "{}", 0.05f, false},
    {"sound", "{}", 1, false},
    {"grass", "{}", 0, true},
    {"scatter", "{'children': [{'type': 'sphere', 'radius': 0.1}]}", 0, true},
};

static unsigned id_named(const workspace *work, const char *name) {
    dio_object each;
    for (unsigned id = 1; dio_scene_object(work->scene, id, &each); id++)
        if (strcmp(each.name, name) == 0) return id;
    return 0;
}

// The wish, or else the same with a number at its end. `taken` holds further names to avoid.
static void choose_name(const workspace *work, const char *wish, json_object *taken, char name[NAME_SIZE]) {
    int stem = (int)strnlen(wish, NAME_SIZE - 16);
    snprintf(name, NAME_SIZE, "%.*s", stem, wish);
    while (stem > 0 && strchr("0123456789", wish[stem - 1])) stem--;
    for (unsigned number = 2; id_named(work, name) || member_of(taken, name); number++)
        snprintf(name, NAME_SIZE, "%.*s%u", stem, wish, number);
}

static json_object *new_definition(const workspace *work, const char *type, const char *wish, const float at[3]) {
    char name[NAME_SIZE];
    choose_name(work, wish, NULL, name);
    json_object *definition = json_object_new_object();
    json_object_object_add(definition, "type", json_object_new_string(type));
    json_object_object_add(definition, "name", json_object_new_string(name));
    float rounded[3];
    for (int i = 0; at && i < 3; i++) rounded[i] = roundf(at[i] * 100) / 100;
    if (at) json_object_object_add(definition, "position", numbers_value(rounded, 3));
    return definition;
}

static bool insert(const setting *list, size_t index, json_object *definition) {
    bool ok = setting_change(list, spliced(list->written, index, 0, json_object_get(definition)));
    if (ok) list->work->selected = id_named(list->work, string_of(member_of(definition, "name")));
    json_object_put(definition);
    return ok;
}

static bool append(workspace *work, json_object *definition) {
    setting root = setting_root(work), list = setting_member(&root, "objects");
    return insert(&list, length_of(list.written), definition);
}

bool add_object(workspace *work, const char *type, const float position[3]) {
    starter start = {type, "{}", 0, false};
    for (size_t i = 0; i < sizeof starters / sizeof *starters; i++)
        if (strcmp(starters[i].type, type) == 0) start = starters[i];
    dio_object support;
    bool is_on = start.grows && dio_scene_object(work->scene, work->selected, &support) && *support.name;
    const float at[3] = {position[0], position[1] + start.lift, position[2]};
    json_object *definition = new_definition(work, type, type, is_on ? NULL : at);
    if (is_on) json_object_object_add(definition, "on", json_object_new_string(support.name));
    json_object *keys = json_tokener_parse(start.keys);
    json_object_object_foreach(keys, key, value) json_object_object_add(definition, key, json_object_get(value));
    json_object_put(keys);
    return append(work, definition);
}

bool import_model(workspace *work, const char *path, const float position[3]) {
    char file[PATH_SIZE], stem[NAME_SIZE];
    const char *name = path + folder_length(path);
    snprintf(stem, sizeof stem, "%.*s", (int)strcspn(name, "."), name);
    json_object *definition = new_definition(work, "model", *stem ? stem : "model", position);
    path_from(work->folder, path, file);
    json_object_object_add(definition, "file", json_object_new_string(file));
    if (!append(work, definition)) return false;
    if (*work->folder) return true;
    // A shipped world has no folder. A name that is set by its path counts from the current one, and saves as relative.
    char here[PATH_SIZE], key[NAME_SIZE];
    real_folder("", here);
    path_from(here, path, file);
    snprintf(key, sizeof key, "%s.file", dio_scene_object_path(work->scene, work->selected));
    return workspace_set(work, key, json_object_new_string(file));
}

// The copy and its descendants get names of their own, which `renamed` lists by the old ones.
static void rename_all(const workspace *work, json_object *copy, const char *wish, json_object *renamed,
                       json_object *taken) {
    if (wish) {
        char name[NAME_SIZE];
        choose_name(work, wish, taken, name);
        json_object_object_add(taken, name, json_object_new_boolean(true));
        json_object_object_add(renamed, wish, json_object_new_string(name));
        json_object_object_add(copy, "name", json_object_new_string(name));
    }
    json_object *children = member_of(copy, "children");
    for (size_t i = 0; i < length_of(children); i++)
        rename_all(work, entry_of(children, i), string_of(member_of(entry_of(children, i), "name")), renamed, taken);
}

static void follow_renamed(json_object *copy, json_object *renamed) {
    json_object *support = member_of(renamed, string_of(member_of(copy, "on"))),
                *children = member_of(copy, "children");
    if (support) json_object_object_add(copy, "on", json_object_get(support));
    for (size_t i = 0; i < length_of(children); i++) follow_renamed(entry_of(children, i), renamed);
}

static bool duplicate(const setting *original, void *user) {
    const dio_object *chosen = user;
    json_object *copy = NULL, *renamed = json_object_new_object(), *taken = json_object_new_object();
    json_object_deep_copy(original->written, &copy, NULL);
    rename_all(original->work, copy, *chosen->name ? chosen->name : chosen->type, renamed, taken);
    follow_renamed(copy, renamed);
    json_object_put(renamed);
    json_object_put(taken);
    return insert(original->holder, original->index + 1, copy);
}

bool duplicate_selection(workspace *work) {
    dio_object chosen;
    return dio_scene_object(work->scene, work->selected, &chosen) &&
           with_object(work, work->selected, duplicate, &chosen);
}

static bool remove_definition(const setting *definition, void *user) {
    (void)user;
    return setting_change(definition, NULL);
}

bool delete_selection(workspace *work) {
    bool ok = with_object(work, work->selected, remove_definition, NULL);
    if (ok) work->selected = 0;
    return ok;
}

bool add_material(workspace *work) {
    setting root = setting_root(work), all = setting_member(&root, "materials");
    char name[NAME_SIZE];
    choose_name(work, "material", all.written, name);
    setting added = setting_member(&all, name);
    return setting_change(&added, json_object_new_object());
}
