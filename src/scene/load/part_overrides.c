#include "scene/load/part_overrides.h"

#include "scene/objects/hierarchy.h"
#include "scene/property/read_properties.h"

#include <string.h>

static bool is_section(json_object *value) { return json_object_is_type(value, json_type_object); }

static json_object *patched(json_object *target, json_object *patch, const char *file);

static json_object *patched_list(json_object *patch, const char *file) {
    json_object *list = json_object_new_array();
    for (size_t i = 0; i < json_count(patch); i++)
        json_object_array_add(list, patched(NULL, json_object_array_get_idx(patch, i), file));
    return list;
}

// The result shares what the patch leaves alone.
static json_object *patched(json_object *target, json_object *patch, const char *file) {
    if (json_text(patch)) return file ? text_from_file(patch, file) : json_object_get(patch);
    if (json_object_is_type(patch, json_type_array)) return patched_list(patch, file);
    if (!is_section(patch)) return json_object_get(patch);
    json_object *result = json_object_new_object();
    if (is_section(target)) {
        json_object_object_foreach(target, key, value) json_object_object_add(result, key, json_object_get(value));
    }
    json_object_object_foreach(patch, key, value) {
        if (value)
            json_object_object_add(result, key, patched(json_member(target, key), value, file));
        else
            json_object_object_del(result, key);
    }
    return result;
}

// json_object_equal would take any two packed arrays for the same.
static bool is_same(json_object *a, json_object *b) {
    return a == b || (!is_section(a) && strcmp(json_object_to_json_string(a), json_object_to_json_string(b)) == 0);
}

// The patch that turns one section into the other.
static json_object *difference(json_object *from, json_object *to) {
    json_object *patch = json_object_new_object();
    json_object_object_foreach(from, old_key, old)
        if (old && !json_member(to, old_key)) json_object_object_add(patch, old_key, NULL);
    json_object_object_foreach(to, key, value) {
        json_object *before = json_member(from, key);
        if (!value || is_same(before, value)) continue;
        const bool nests = is_section(before) && is_section(value);
        json_object *change = nests ? difference(before, value) : json_object_get(value);
        if (nests && json_object_object_length(change) == 0)
            json_object_put(change);
        else
            json_object_object_add(patch, key, change);
    }
    return patch;
}

static void append_place(text_builder *key, const object *includer, const object *parent, size_t slot) {
    if (parent != includer) append_place(key, includer, parent->parent, parent->slot);
    text_append(key, "%c%zu", parent == includer ? '#' : '.', slot);
}

static json_object *apply_entry(part_scope *scope, const char *key, json_object *definition) {
    json_object *patch = key ? json_member(scope->includer->values.overrides, key) : NULL;
    if (!patch) return definition;
    if (!map_get(&scope->used, (uintptr_t)patch)) map_add(&scope->used, (uintptr_t)patch, patch);
    json_object *result = patched(definition, patch, scope->file);
    json_object_put(definition);
    return result;
}

json_object *part_overrides_apply(part_scope *scope, const object *parent, size_t slot, json_object *definition,
                                  json_object **original) {
    json_object_get(definition);
    for (; scope; scope = scope->outer) {
        json_object *before = json_object_get(definition);
        if (scope->includer->values.overrides) {
            text_builder place = {0};
            append_place(&place, scope->includer, parent, slot);
            definition = apply_entry(scope, json_text(json_member(before, "name")), definition);
            definition = apply_entry(scope, place.items, definition);
            free(place.items);
        }
        json_object_put(*original);
        *original = before;
    }
    return definition;
}

bool part_overrides_check(reader *in, const object *includer) {
    json_object *overrides = includer->values.overrides;
    if (!overrides) return true;
    const size_t mark = reader_enter_key(in, "overrides");
    if (!is_section(overrides))
        return READ_FAIL(in, "expected objects' names in braces, not %s", json_brief(overrides));
    json_object_object_foreach(overrides, key, patch) {
        if (!patch || is_section(patch)) continue;
        reader_enter_key(in, key);
        return READ_FAIL(in, "expected keys in braces, not %s", json_brief(patch));
    }
    reader_leave(in, mark);
    return true;
}

bool part_overrides_warn_unused(reader *in, const part_scope *scope) {
    if (!scope->includer->values.overrides) return true;
    json_object_object_foreach(scope->includer->values.overrides, key, patch)
        if (patch && !map_get(&scope->used, (uintptr_t)patch) &&
            !reader_warn(in, "overrides: nothing in the part is named \"%s\"", key))
            return false;
    return true;
}

object *part_includer(const object *self) {
    while (object_in_part(self)) self = self->parent;
    return (object *)self;
}

static const char *original_name(const object *self) { return json_text(json_member(self->original, "name")); }

static size_t count_named(const object *within, const char *name) {
    size_t count = original_name(within) && strcmp(original_name(within), name) == 0;
    EACH_CHILD(child, within->children) count += object_in_part(*child) ? count_named(*child, name) : 0;
    return count;
}

json_object *part_override_for(const object *self, json_object *wanted, char **key) {
    const object *includer = part_includer(self);
    const char *name = original_name(self);
    text_builder place = {0};
    append_place(&place, includer, self->parent, self->slot);
    json_object *overrides = includer->values.overrides, *by_name = name ? json_member(overrides, name) : NULL;
    const bool goes_by_name = name && count_named(includer, name) == 1 && !json_member(overrides, place.items);
    *key = copy_text(goes_by_name ? name : place.items);
    free(place.items);
    json_object *from =
        by_name && !goes_by_name ? patched(self->original, by_name, NULL) : json_object_get(self->original);
    json_object *patch = difference(from, wanted);
    json_object_put(from);
    return patch;
}
