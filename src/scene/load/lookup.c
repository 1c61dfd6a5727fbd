#include "scene/load/lookup.h"

#include "base/text.h"
#include "scene/load/override.h"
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
    *at->found = (lookup){.written = value, .owner = at->found->owner, .component = -1};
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

static bool enter_object(walk *at, json_object *list) {
    size_t index = 0;
    if (!take_entry(at, list, &index)) return false;
    json_object *definition = at->found->written;
    EACH(each, at->scene->objects) {
        object *self = *each;
        if (self->definition != definition || !at->rest) continue;
        at->found->owner = self;
        const property_target targets[] = {{self->type->table, self->data}, {&object_table, &self->values}};
        return enter_properties(at, definition, targets, COUNT_OF(targets));
    }
    return enter_undescribed(at, definition);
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
              FAIL(at->report, "nothing is named \"%s\"; did you mean \"%s\"?", name, best.nearest);
    free(name);
    arrive_undescribed(at, entry);
    return ok && enter_table(at, entry, table, NULL);
}

static bool enter_json(walk *at, const char *key, json_object *value) {
    if (strcmp(key, "objects") == 0 || strcmp(key, "children") == 0) return enter_object(at, value);
    if (strcmp(key, "material") == 0) return enter_table(at, value, &material_table, NULL);
    if (strcmp(key, "materials") == 0) return enter_named(at, value, &material_table);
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

static bool enter_row(walk *at) {
    const property *row = at->found->row;
    json_object *value = at->found->written;
    size_t index = 0;
    switch (row->kind) {
    case PROPERTY_SECTION: return enter_table(at, value, row->table, at->found->field);
    case PROPERTY_LIST: return enter_list(at, row, value, at->found->field);
    case PROPERTY_JSON: return enter_json(at, row->name, value);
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

static bool enter_properties(walk *at, json_object *holder, const property_target *targets, size_t count) {
    char *key = take_step(at);
    json_object *value = json_member(holder, key);
    suggestion best = {.word = key};
    lookup *found = at->found;
    arrive_undescribed(at, value);
    bool is_owners = false;
    for (const property_target *target = targets; target < targets + count && !found->row; target++) {
        found->row = property_find(found->table = target->table, key);
        if (found->row && target->values) found->field = (char *)target->values + found->row->offset;
        EACH_ROW(row, target->table) suggestion_offer(&best, row->name);
        for (size_t i = 0; target->table->other_key && target->table->other_key(i); i++)
            is_owners |= strcmp(target->table->other_key(i), key) == 0;
    }
    found->holder = json_object_is_type(holder, json_type_object) && !is_track(holder) ? holder : NULL;
    bool ok =
        found->row || is_owners || FAIL(at->report, "unknown key \"%s\"; did you mean \"%s\"?", key, best.nearest);
    free(key);
    return ok && (!found->row ? enter_undescribed(at, value) : !at->rest || enter_row(at));
}

bool lookup_path(const scene *scene, const char *path, lookup *found, report *report) {
    *found = (lookup){.component = -1};
    walk at = {scene, path, found, report};
    return enter_table(&at, scene_document(scene), &scene_table, (void *)&scene->values);
}

static json_object *number_to_json(float number) {
    if (fabsf(number) < 1e9f && number == floorf(number)) return json_object_new_int((int)number);
    json_object *value = json_object_new_double(is_set(number) ? number : 0);
    json_object_set_serializer(value, json_object_double_to_json_string, (void *)"%.7g", NULL);
    return value;
}

static json_object *numbers_to_json(const float *numbers, int width) {
    if (!is_set(numbers[0])) return NULL;
    if (width == 1) return number_to_json(numbers[0]);
    json_object *list = json_object_new_array();
    for (int i = 0; i < width; i++) json_object_array_add(list, number_to_json(numbers[i]));
    return list;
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
    if (!found->row || !value || found->row->kind == PROPERTY_CUSTOM) return true;
    property row = *found->row;
    if (found->component >= 0)
        row = (property){.kind = PROPERTY_NUMBERS,
                         .width = 1,
                         .min = row.min,
                         .max = row.max,
                         .positive = row.positive,
                         .fixed = true};
    void *scratch = allocate(1, sizeof(value_list) + (row.table ? row.table->size : 0));
    value_store store = {0}, *own_store = in->store;
    in->store = &store;
    bool ok = read_property(in, &row, value, scratch);
    in->store = own_store;
    store_free(&store);
    free(scratch);
    return ok;
}
