#include "scene/load/override.h"

#include "base/text.h"
#include "scene/objects/placing.h"
#include "scene/property/read_properties.h"
#include "scene/sections/environment.h"

#include <string.h>

/// A place in the JSON that can hold a value: a member of an object or an entry of a list.
typedef struct slot {
    json_object *holder;
    char *key;
    size_t index;
} slot;

static json_object *slot_get(const slot *place) {
    return place->key ? json_member(place->holder, place->key) : json_object_array_get_idx(place->holder, place->index);
}

static void slot_put(const slot *place, json_object *value) {
    if (place->key)
        json_object_object_add(place->holder, place->key, value);
    else
        json_object_array_put_idx(place->holder, place->index, value);
}

static bool path_starts_with(const char *path, const char *name) {
    size_t length = strlen(name);
    return strncmp(path, name, length) == 0 && (path[length] == '.' || path[length] == '\0');
}

// Names may hold dots, as "Cube.001" does, so the longest one that starts the path wins.
static void find_named(json_object *list, const char *path, slot *best, size_t *best_length, suggestion *near) {
    for (size_t i = 0; i < json_count(list); i++) {
        json_object *entry = json_object_array_get_idx(list, i);
        const char *name = json_text(json_member(entry, "name"));
        if (name) suggestion_offer(near, name);
        if (name && strlen(name) > *best_length && path_starts_with(path, name)) {
            *best = (slot){.holder = list, .index = i};
            *best_length = strlen(name);
        }
        find_named(json_member(entry, "children"), path, best, best_length, near);
    }
}

bool override_parse_index(const char *step, size_t *index) {
    static const char components[] = "xyzrgb";
    const char *component = strlen(step) == 1 ? strchr(components, step[0]) : NULL;
    *index = component ? (size_t)(component - components) % 3 : strtoul(step, NULL, 10);
    return component || (*step && strspn(step, "0123456789") == strlen(step));
}

bool override_find_entry(json_object **list, const char *path, size_t *index, size_t *length, report *report) {
    char *step = format_text("%.*s", (int)strcspn(path, "."), path);
    suggestion near = {.word = step};
    slot named = {0};
    *length = 0;
    find_named(*list, path, &named, length, &near);
    bool ok = named.holder || (override_parse_index(step, index) && *index < json_count(*list));
    if (named.holder) {
        *list = named.holder;
        *index = named.index;
    } else if (ok) {
        *length = strlen(step);
    } else if (near.nearest) {
        report_error(report, "nothing is named \"%s\"%s", step, suggestion_hint(&near));
    } else {
        report_error(report, "the list has %zu entries and none is \"%s\"", json_count(*list), step);
    }
    free(step);
    return ok;
}

// What stands in the way of a longer path becomes an object that means the same.
static json_object *open_up(const slot *place) {
    json_object *value = slot_get(place);
    if (json_object_is_type(value, json_type_object) || json_object_is_type(value, json_type_array)) return value;
    json_object *section = json_object_new_object();
    if (json_text(value) && place->key && strcmp(place->key, "material") == 0)
        json_object_object_add(section, "base", json_object_get(value));
    slot_put(place, section);
    return section;
}

static bool is_list_of_objects(const slot *place, bool in_object) {
    return place->key && strcmp(place->key, in_object ? "children" : "objects") == 0;
}

static bool find_slot(json_object *holder, bool in_object, const char *path, bool sets, slot *place, report *report) {
    for (bool in_list = false;; holder = open_up(place)) {
        size_t length = strcspn(path, ".");
        free(place->key);
        *place = (slot){.holder = holder};
        if (length == 0) return FAIL(report, "the path has an empty step");
        if (json_object_is_type(holder, json_type_object))
            place->key = format_text("%.*s", (int)length, path);
        else if (!override_find_entry(&place->holder, path, &place->index, &length, report))
            return false;
        if (sets && in_object && place->key && placing_key_named(place->key))
            placing_make_way(holder, placing_key_named(place->key));
        if (path[length] == '\0') return true;
        const bool enters_list = is_list_of_objects(place, in_object);
        if (enters_list && !slot_get(place))
            return FAIL(report, in_object ? "it has no children" : "the scene has no objects");
        in_object = in_list;
        in_list = enters_list;
        path += length + 1;
    }
}

// The environment has one source, so naming another replaces it.
static void drop_other_sources(json_object *document, const char *path) {
    static const char section[] = "environment";
    if (!path_starts_with(path, section) || !path[strlen(section)]) return;
    json_object *environment = json_member(document, section);
    if (!json_object_is_type(environment, json_type_object)) return;
    for (const char *const *chosen = environment_sources; *chosen; chosen++) {
        if (!path_starts_with(path + sizeof section, *chosen)) continue;
        for (const char *const *other = environment_sources; *other; other++)
            if (other != chosen) json_object_object_del(environment, *other);
    }
}

bool override_put(json_object *definition, bool in_object, const char *path, json_object *value, report *report) {
    slot place = {0};
    bool ok = find_slot(definition, in_object, path, value != NULL, &place, report);
    if (ok)
        slot_put(&place, value);
    else
        json_object_put(value);
    if (ok && value && !in_object) drop_other_sources(definition, path);
    free(place.key);
    return ok;
}

json_object *override_parse_value(const char *text) {
    report not_json = {0};
    json_object *value = json_parse((const uint8_t *)text, strlen(text), &not_json);
    if (!value && strcmp(text, "null") != 0) {
        char *word = text_to_utf8(text, strlen(text));
        value = json_object_new_string(word);
        free(word);
    }
    mark_as_typed(value);
    return value;
}

bool overrides_apply(json_object *document, const char *const *assignments, size_t count, override_list *left_over,
                     report *report) {
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        const char *equals = strchr(assignments[i], '=');
        if (!equals) return FAIL(report, "-D %s: expected PATH=VALUE", assignments[i]);
        char *path = text_to_utf8(assignments[i], (size_t)(equals - assignments[i]));
        const bool put = override_put(document, false, path, override_parse_value(equals + 1), report);
        if (!put && path_starts_with(path, "objects") && json_member(document, "objects"))
            PUSH(*left_over, assignments[i]);
        else
            ok = put || FAIL_WITHIN(report, "-D %s", path);
        free(path);
    }
    return ok;
}
