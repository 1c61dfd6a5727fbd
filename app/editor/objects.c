#include "editor/objects.h"

#include "editor/changes.h"
#include "editor/placing.h"
#include "editor/rearranging.h"

#include <stdio.h>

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

// The wish, or else the same with a number at its end. `taken` holds further names to avoid.
static void choose_name(const workspace *work, const char *wish, json_object *taken, char name[NAME_SIZE]) {
    int stem = (int)strnlen(wish, NAME_SIZE - 16);
    snprintf(name, NAME_SIZE, "%.*s", stem, wish);
    while (stem > 0 && strchr("0123456789", wish[stem - 1])) stem--;
    for (unsigned number = 2; dio_scene_find(work->scene, name) || member_of(taken, name); number++)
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

// A character or a vehicle loses its built-in body once it is given children, so that is written out first.
static unsigned body_to_keep(workspace *work, unsigned parent) {
    return outline_at(workspace_outline(work), parent)->includes_part && !workspace_value(work, parent, "file")
               ? parent + 1
               : parent;
}

static bool append(workspace *work, unsigned parent, json_object *definition) {
    rearranging copy = rearranging_start(work, (selection){0}, body_to_keep(work, parent));
    rearranging_insert(&copy, rearranging_children(&copy, parent), NULL, 0, definition);
    json_object_put(definition);
    return rearranging_commit(&copy);
}

bool add_object(workspace *work, const char *type, unsigned parent, const float position[3]) {
    starter start = {type, "{}", 0, false};
    for (size_t i = 0; i < sizeof starters / sizeof *starters; i++)
        if (strcmp(starters[i].type, type) == 0) start = starters[i];
    dio_object support;
    bool is_on = start.grows && dio_scene_object(work->scene, work->selected.active, &support) && *support.name;
    const float at[3] = {position[0], position[1] + start.lift, position[2]};
    json_object *definition = new_definition(work, type, type, is_on ? NULL : at);
    if (is_on) json_object_object_add(definition, "on", json_object_new_string(support.name));
    json_object *keys = json_tokener_parse(start.keys);
    json_object_object_foreach(keys, key, value) json_object_object_add(definition, key, json_object_get(value));
    json_object_put(keys);
    return append(work, is_on ? 0 : parent, definition);
}

bool import_model(workspace *work, const char *path, unsigned parent, const float position[3]) {
    char file[PATH_SIZE], stem[NAME_SIZE];
    const char *name = path + folder_length(path);
    snprintf(stem, sizeof stem, "%.*s", (int)strcspn(name, "."), name);
    json_object *definition = new_definition(work, "model", *stem ? stem : "model", position);
    path_from(work->folder, path, file);
    json_object_object_add(definition, "file", json_object_new_string(file));
    if (!append(work, parent, definition)) return false;
    if (*work->folder) return true;
    // A shipped world has no folder. A name that is set by its path counts from the current one, and saves as relative.
    path_from_here(path, file);
    return workspace_set(work, work->selected.active, "file", json_object_new_string(file));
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

// What lies within something else that is selected comes along with that.
static rearranging start_with_selection(workspace *work, unsigned other) {
    return rearranging_start(work, outline_outermost(workspace_outline(work), &work->selected), other);
}

bool duplicate_selection(workspace *work) {
    if (work->selected.count == 0) return false;
    rearranging copy = start_with_selection(work, 0);
    json_object *renamed = json_object_new_object(), *taken = json_object_new_object();
    for (size_t i = 0; i < copy.subjects.count; i++) {
        json_object *original = entry_of(copy.definitions, i), *twin = NULL;
        if (!is_section(original) || json_object_deep_copy(original, &twin, NULL) != 0) continue;
        const char *name = string_of(member_of(original, "name"));
        rename_all(work, twin, name ? name : outline_at(workspace_outline(work), copy.subjects.ids[i])->label, renamed,
                   taken);
        rearranging_insert(&copy, entry_of(copy.lists, i), original, 1, twin);
        json_object_put(twin);
    }
    for (size_t i = 0; i < length_of(copy.to_select); i++) follow_renamed(entry_of(copy.to_select, i), renamed);
    json_object_put(renamed);
    json_object_put(taken);
    return rearranging_commit(&copy);
}

bool delete_selection(workspace *work) {
    if (work->selected.count == 0) return false;
    rearranging copy = start_with_selection(work, 0);
    rearranging_remove_subjects(&copy);
    return rearranging_commit(&copy);
}

static bool toggle_visible(const setting *definition, void *user) {
    (void)user;
    const setting place = setting_member(definition, "visible");
    return setting_change(&place, json_object_new_boolean(!json_object_get_boolean(setting_value(&place))));
}

bool toggle_selection_visible(workspace *work) {
    return with_object(work, work->selected.active, toggle_visible, NULL);
}

bool make_selection_local(workspace *work) {
    selection inside = {0};
    for (size_t i = 0; i < work->selected.count; i++) {
        const unsigned id = work->selected.ids[i];
        selection_add(&inside, outline_at(workspace_outline(work), id)->end > id + 1 ? id + 1 : id);
    }
    json_object *document = parse_document(dio_scene_unpacked_document(work->scene, inside.ids, inside.count));
    selection_free(&inside);
    return workspace_replace(work, document, true);
}

bool may_reparent_selection(workspace *work, unsigned target) {
    for (unsigned id = target; id; id = outline_at(workspace_outline(work), id)->parent)
        if (selection_has(&work->selected, id)) return false;
    return work->selected.count > 0;
}

static bool is_scatter(workspace *work, unsigned id) {
    return strcmp(outline_at(workspace_outline(work), id)->type, "scatter") == 0;
}

// They go in front of `neighbour` or, with an `offset` of 1, behind it.
static void move_subjects(rearranging *copy, unsigned parent, json_object *list, json_object *neighbour,
                          size_t offset) {
    rearranging_remove_subjects(copy);
    for (size_t i = 0; i < copy->subjects.count; i++) {
        json_object *definition = entry_of(copy->definitions, i);
        const unsigned id = copy->subjects.ids[i];
        if (!is_scatter(copy->work, parent))
            keep_place_under(copy->work, id, definition, world_matrix(copy->work, parent));
        else if (is_section(definition) && outline_at(workspace_outline(copy->work), id)->parent != parent)
            json_object_object_del(definition, "position"); // The scatter chooses its places.
        rearranging_insert(copy, list, neighbour, offset, definition);
        if (offset > 0) neighbour = definition;
    }
}

bool reparent_selection(workspace *work, unsigned target, drop_side side) {
    if (!may_reparent_selection(work, target)) return workspace_say(work, false, "An object cannot go inside itself");
    const outline *tree = workspace_outline(work);
    const unsigned parent = side == DROP_INTO ? target : outline_at(tree, target)->parent;
    const bool is_beside_part = side != DROP_INTO && outline_at(tree, target)->in_part;
    rearranging copy = start_with_selection(work, is_beside_part ? target : body_to_keep(work, parent));
    json_object *neighbour = side == DROP_INTO ? NULL : outline_definition_in(tree, target, copy.document);
    json_object *list = rearranging_children(&copy, parent);
    if (list) move_subjects(&copy, parent, list, neighbour, side == DROP_AFTER);
    return rearranging_commit(&copy);
}

bool group_selection(workspace *work) {
    if (work->selected.count == 0) return false;
    rearranging copy = start_with_selection(work, 0);
    json_object *group = new_definition(work, "group", "group", NULL), *children = json_object_new_array();
    json_object_object_add(group, "children", children);
    rearranging_insert(&copy, entry_of(copy.lists, 0), entry_of(copy.definitions, 0), 0, group);
    move_subjects(&copy, outline_at(workspace_outline(work), work->selected.ids[0])->parent, children, NULL, 0);
    json_object_array_del_idx(copy.to_select, 1, length_of(copy.to_select) - 1);
    json_object_put(group);
    return rearranging_commit(&copy);
}

bool add_material(workspace *work) {
    setting root = setting_root(work), all = setting_member(&root, "materials");
    char name[NAME_SIZE];
    choose_name(work, "material", all.written, name);
    setting added = setting_member(&all, name);
    return setting_change(&added, json_object_new_object());
}
