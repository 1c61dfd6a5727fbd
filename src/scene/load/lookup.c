#include "scene/load/lookup.h"

#include "base/text.h"
#include "scene/load/document.h"
#include "scene/load/override.h"
#include "scene/objects/geometry/model_overrides.h"
#include "scene/objects/hierarchy.h"
#include "scene/objects/names.h"
#include "scene/property/packed.h"
#include "scene/property/read_properties.h"
#include "scene/sections/material_maps.h"
#include "scene/sections/materials.h"

#include <string.h>

typedef struct walk {
    const scene *scene;
    const char *rest; ///< Of the path. Null at its end.
    lookup *found;
    report *report;
} walk;

static bool enter_properties(walk *at, json_object *holder, const property_target *targets, size_t count);

static bool enter_table(walk *at, json_object *holder, const property_table *table, void *values) {
    const property_target targets[] = {{table, values}, {&map_table, NULL}}; // A material has the keys of both.
    return !at->rest || enter_properties(at, holder, targets, table == &material_table ? 2 : 1);
}

static void skip(walk *at, size_t length) { at->rest = at->rest[length] ? at->rest + length + 1 : NULL; }

/// Free the result.
static char *take_step(walk *at) {
    char *step = format_text("%.*s", (int)strcspn(at->rest, "."), at->rest);
    skip(at, strlen(step));
    return step;
}

static void arrive_undescribed(walk *at, json_object *value) {
    *at->found = (lookup){at->scene, .written = value, .owner = at->found->owner, .key_path = at->found->key_path,
                          .component = -1};
}

static bool take_entry(walk *at, json_object *list, size_t *index) {
    size_t length = 0;
    if (!override_find_entry(&list, at->rest, index, &length, at->report)) return false;
    skip(at, length);
    arrive_undescribed(at, json_object_array_get_idx(list, *index));
    return true;
}

static bool enter_undescribed(walk *at, json_object *value) {
    arrive_undescribed(at, value);
    size_t index = 0;
    if (!at->rest) return true;
    if (json_object_is_type(value, json_type_array))
        return take_entry(at, value, &index) && enter_undescribed(at, at->found->written);
    char *step = take_step(at);
    value = json_member(value, step);
    free(step);
    return enter_undescribed(at, value);
}

static bool enter_object(walk *at, object *self) {
    json_object *definition = *definition_of(at->scene, self);
    at->found->owner = self;
    at->found->key_path = at->rest;
    arrive_undescribed(at, definition);
    const property_target targets[] = {{self->type->table, self->data}, {&object_table, &self->values}};
    return !at->rest || enter_properties(at, definition, targets, COUNT_OF(targets));
}

// Names may hold dots, as "Cube.001" does, so the longest one that starts the path wins.
static object *find_named(const walk *at, const object *parent, bool in_part, size_t *length) {
    for (*length = strlen(at->rest); *length > 0; --*length) {
        if (at->rest[*length] != '.' && at->rest[*length] != '\0') continue;
        const name_ring *ring = names_find(&at->scene->names, at->rest, *length);
        object *each = ring ? ring->first : NULL;
        for (size_t i = 0; each && i < ring->count; i++, each = each->namesakes[1])
            if (object_in_part(each) == in_part && object_is_within(each->parent, parent) &&
                json_text(json_member(each->definition, "name")))
                return each;
    }
    return NULL;
}

static object *find_numbered(const walk *at, child_list *list, const char *step) {
    size_t index = 0;
    if (!override_parse_index(step, &index) || index >= children_count(list) - list->included) return NULL;
    children_compact(list);
    list->bound_by_index |= at->scene->previous != NULL;
    return list->slots.items[list->included + index];
}

static bool enter_children(walk *at, const object *parent) {
    size_t length = 0;
    object *child = find_named(at, parent, false, &length);
    if (!child) {
        child_list *list = scene_children(at->scene, parent);
        char *step = format_text("%.*s", (int)strcspn(at->rest, "."), at->rest);
        length = strlen(step);
        child = find_numbered(at, list, step);
        if (!child) child = find_named(at, parent, true, &length);
        if (!child && override_parse_index(step, &length))
            report_error(at->report, "the list has %zu entries and none is \"%s\"",
                         children_count(list) - list->included, step);
        else if (!child)
            scene_fail_unnamed(at->scene, step, at->report);
        free(step);
    }
    if (child) skip(at, length);
    return child && enter_object(at, child);
}

// A section of things by name. A path that ends at a new name adds one.
static bool enter_named(walk *at, json_object *section, const property_table *table) {
    char *name = take_step(at);
    json_object *entry = json_member(section, name);
    suggestion best = {.word = name};
    if (!entry && json_object_is_type(section, json_type_object)) {
        json_object_object_foreach(section, other, value)
            if (value) suggestion_offer(&best, other);
    }
    bool ok = entry || !at->rest || at->found->owner || !best.nearest ||
              FAIL(at->report, "nothing is named \"%s\"%s", name, suggestion_hint(&best));
    const material *built = table == &material_table && !at->found->owner ? scene_material(at->scene, name) : NULL;
    free(name);
    arrive_undescribed(at, entry);
    return ok && enter_table(at, entry, table, material_values_of(at->scene, built, entry));
}

static bool enter_json(walk *at, const char *key, json_object *value) {
    const object *owner = at->found->owner;
    if (strcmp(key, list_key(owner)) == 0) return enter_children(at, owner);
    if (strcmp(key, "material") == 0) {
        const material *built = owner && at->found->table == &object_table ? owner->material : NULL;
        return enter_table(at, value, &material_table, material_values_of(at->scene, built, value));
    }
    if (strcmp(key, "materials") == 0) return enter_named(at, value, &material_table);
    if (strcmp(key, "nodes") == 0) return enter_named(at, value, &node_table);
    if (strcmp(key, "cameras") == 0) return enter_named(at, value, &camera_table);
    return enter_undescribed(at, value);
}

static bool enter_list(walk *at, const property *row, json_object *value, const value_list *list) {
    size_t index = 0;
    if (json_object_is_type(value, json_type_array)) {
        if (!take_entry(at, value, &index)) return false;
        value = at->found->written;
    }
    return enter_table(at, value, row->table,
                       list && index < list->count ? (char *)list->items + index * row->table->size : NULL);
}

// A path to one of its numbers needs them written out. The values that were read still point into the packed array.
static bool enter_array(walk *at, json_object *value) {
    const lookup *found = at->found;
    const packed_array *array = json_packed(value);
    if (!array || !found->owner) return enter_undescribed(at, value);
    if ((float)array->count > found->row->max)
        return FAIL(at->report, "`%s` is too long for a path to reach into", found->row->name);
    PUSH(found->owner->store.documents, json_object_get(value));
    value = packed_expand(array);
    json_object_object_add(found->holder, found->row->name, value);
    return enter_undescribed(at, value);
}

static bool enter_row(walk *at) {
    const property *row = at->found->row;
    json_object *value = at->found->written;
    size_t index = 0;
    switch (row->kind) {
    case PROPERTY_SECTION: return enter_table(at, value, row->table, at->found->field);
    case PROPERTY_LIST: return enter_list(at, row, value, at->found->field);
    case PROPERTY_JSON: return enter_json(at, row->name, value);
    case PROPERTY_ARRAY: return enter_array(at, value);
    case PROPERTY_POINTS:
    case PROPERTY_CUSTOM: return enter_undescribed(at, value);
    case PROPERTY_NUMBERS:
    case PROPERTY_COLOR:
        if (is_track(value)) return enter_undescribed(at, value);
        if (row->width == 1 || !override_parse_index(at->rest, &index) || index >= (size_t)row->width) break;
        at->found->component = (int)index;
        return true;
    default: break;
    }
    return FAIL(at->report, "`%s` has no part \"%s\"", row->name, at->rest);
}

static bool is_owners_key(const char *key, const property_target *targets, size_t count) {
    for (const property_target *target = targets; target < targets + count; target++)
        for (size_t i = 0; target->table->other_key && target->table->other_key(i); i++)
            if (strcmp(target->table->other_key(i), key) == 0) return true;
    return false;
}

static bool unknown_key(const char *key, const property_target *targets, size_t count, report *report) {
    suggestion best = {.word = key};
    for (const property_target *target = targets; target < targets + count; target++)
        EACH_ROW(row, target->table) suggestion_offer(&best, row->name);
    return FAIL(report, "unknown key \"%s\"%s", key, suggestion_hint(&best));
}

static bool enter_properties(walk *at, json_object *holder, const property_target *targets, size_t count) {
    char *key = take_step(at);
    json_object *value = json_member(holder, key);
    lookup *found = at->found;
    arrive_undescribed(at, value);
    for (const property_target *target = targets; target < targets + count && !found->row; target++) {
        found->row = property_find(found->table = target->table, key);
        if (found->row && target->values) found->field = (char *)target->values + found->row->offset;
    }
    found->holder = json_object_is_type(holder, json_type_object) && !is_track(holder) ? holder : NULL;
    bool ok = found->row || is_owners_key(key, targets, count) || unknown_key(key, targets, count, at->report);
    free(key);
    return ok && (!found->row ? enter_undescribed(at, value) : !at->rest || enter_row(at));
}

bool lookup_path(const scene *scene, object *from, const char *path, lookup *found, report *report) {
    *found = (lookup){scene, .key_path = path, .component = -1};
    walk at = {scene, from && !*path ? NULL : path, found, report};
    return from ? enter_object(&at, from) : enter_table(&at, scene->sections, &scene_table, (void *)&scene->values);
}

static json_object *numbers_to_json(const float *numbers, int width) {
    return is_set(numbers[0]) ? floats_to_json(numbers, (size_t)width) : NULL;
}

static json_object *value_in_effect(const property *row, const void *field) {
    switch (row->kind) {
    case PROPERTY_BOOL:
    case PROPERTY_SECTION: return json_object_new_boolean(field ? *(const bool *)field : row->initial[0] != 0);
    case PROPERTY_INT: return json_object_new_int(field ? *(const int *)field : (int)row->initial[0]);
    case PROPERTY_CHOICE:
        return json_object_new_string(row->choices[field ? *(const int *)field : (int)row->initial[0]]);
    case PROPERTY_NUMBERS:
    case PROPERTY_COLOR: return numbers_to_json(field ? field : row->initial, row->width);
    default: return NULL;
    }
}

json_object *lookup_value(const lookup *found) {
    if (!found->key_path) return document_write(found->scene, found->owner, NULL);
    if (found->written == found->scene->own_objects) return document_write_list(found->scene, found->owner, NULL);
    if (found->component < 0)
        return found->written || !found->row ? json_object_get(found->written)
                                             : value_in_effect(found->row, found->field);
    // What is written may be "#rrggbb", or one number for all.
    float numbers[3] = {0};
    memcpy(numbers, found->field ? found->field : found->row->initial, sizeof(float) * found->row->width);
    report ignored = {0};
    reader in = {.load = &(loader){.report = &ignored}, .file = ""};
    if (found->written && !read_property(&in, found->row, found->written, numbers)) return NULL;
    return numbers_to_json(is_set(numbers[0]) ? numbers + found->component : numbers, 1);
}

bool lookup_accepts(reader *in, const lookup *found, json_object *value) {
    if (!found->row || !value) return true;
    if (found->row->kind == PROPERTY_CUSTOM && found->table != &object_table) return true;
    property row = *found->row;
    if (found->component >= 0)
        row = (property){.kind = PROPERTY_NUMBERS,
                         .width = 1,
                         .min = row.min,
                         .max = row.max,
                         .positive = row.positive,
                         .fixed = true};
    void *scratch = allocate(1, sizeof(matrix_value) + sizeof(packed_array) + (row.table ? row.table->size : 0));
    value_store store = {0}, *own_store = in->store;
    in->store = &store;
    bool ok = read_property(in, &row, value, scratch);
    in->store = own_store;
    store_free(&store);
    free(scratch);
    return ok;
}
