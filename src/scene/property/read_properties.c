#include "scene/property/read_properties.h"

#include "base/file.h"
#include "base/path.h"
#include "base/text.h"
#include "formats/reference.h"
#include "scene/property/read_numbers.h"
#include "scene/property/read_track.h"
#include <string.h>

static const char typed_mark = 0;

void mark_as_typed(json_object *value) {
    if (json_text(value)) json_object_set_userdata(value, (void *)&typed_mark, NULL);
    for (size_t i = 0; i < json_count(value); i++) mark_as_typed(json_object_array_get_idx(value, i));
    if (!json_object_is_type(value, json_type_object)) return;
    json_object_object_foreach(value, key, member) {
        (void)key;
        mark_as_typed(member);
    }
}

static bool read_file_name(reader *in, json_object *value, const char **path) {
    const char *name = json_text(value);
    if (!name || !*name) return READ_FAIL(in, "expected a file name, not %s", json_brief(value));
    const file_access *files = in->load->files;
    char *resolved = reference_find(files, in->file, name);
    if (json_object_get_userdata(value) == &typed_mark &&
        (file_readable(files, name) || !file_readable(files, resolved))) {
        free(resolved);
        resolved = path_resolve(files, "", name);
    }
    *path = store_keep(in->store, resolved);
    return true;
}

static bool read_choice(reader *in, const property *row, json_object *value, int *choice) {
    const char *word = json_text(value);
    // For a choice that starts with "none", false picks that and true the usual one.
    if (json_object_is_type(value, json_type_boolean) && row->when_true != 0) {
        *choice = json_object_get_boolean(value) ? (int)row->when_true : 0;
        return true;
    }
    for (int i = 0; word && row->choices[i]; i++) {
        *choice = i;
        if (text_equal_any_case(word, row->choices[i])) return true;
    }
    text_builder choices = {0};
    for (int i = 0; row->choices[i]; i++) text_append(&choices, "%s%s", i ? ", " : "", row->choices[i]);
    report_error(in->load->report, "%s is not one of %s", json_brief(value), choices.items);
    free(choices.items);
    return reader_locate(in);
}

static bool read_section(reader *in, const property_table *table, json_object *value, void *values) {
    bool is_switch = json_object_is_type(value, json_type_boolean);
    *(bool *)values = !is_switch || json_object_get_boolean(value);
    if (is_switch) return true;
    bool is_plain = !json_object_is_type(value, json_type_object) || is_track(value);
    if (table->shorthand && is_plain)
        return read_property(in, table->rows, value, (char *)values + table->rows->offset);
    return read_properties(in, table, value, values);
}

// A lone section stands for a list of one.
static bool read_list(reader *in, const property *row, json_object *value, value_list *list) {
    bool is_list = json_object_is_type(value, json_type_array);
    size_t count = is_list ? json_count(value) : 1;
    if (!check_length(in, row, count)) return false;
    *list = (value_list){store_keep(in->store, allocate(count, row->table->size)), count};
    for (size_t i = 0; i < count; i++) {
        void *item = (char *)list->items + i * row->table->size;
        size_t mark = reader_enter_index(in, i);
        properties_reset(row->table, item);
        if (!read_section(in, row->table, is_list ? json_object_array_get_idx(value, i) : value, item)) return false;
        reader_leave(in, mark);
    }
    return true;
}

static bool read_numbers_or_track(reader *in, const property *row, json_object *value, float *numbers) {
    if (!is_track(value)) return read_numbers(in, row, value, numbers);
    if (row->fixed) return READ_FAIL(in, "cannot be a track, because something is built from it");
    track_values values = {0};
    return read_properties(in, &track_table, value, &values) && read_track(in, row, values, numbers);
}

bool read_property(reader *in, const property *row, json_object *value, void *field) {
    switch (row->kind) {
    case PROPERTY_BOOL:
        *(bool *)field = json_object_get_boolean(value);
        return json_object_is_type(value, json_type_boolean) ||
               READ_FAIL(in, "expected true or false, not %s", json_brief(value));
    case PROPERTY_INT: return read_integer(in, row, value, field);
    case PROPERTY_CHOICE: return read_choice(in, row, value, field);
    case PROPERTY_NUMBERS:
    case PROPERTY_COLOR: return read_numbers_or_track(in, row, value, field);
    case PROPERTY_TEXT:
        // A name that -D took for a number is still a name.
        *(const char **)field = json_object_get_string(value);
        return json_text(value) || json_object_is_type(value, json_type_int) ||
               READ_FAIL(in, "expected text, not %s", json_brief(value));
    case PROPERTY_FILE: return read_file_name(in, value, field);
    case PROPERTY_SECTION: return read_section(in, row->table, value, field);
    case PROPERTY_LIST: return read_list(in, row, value, field);
    case PROPERTY_POINTS: return read_points(in, row, value, field);
    case PROPERTY_JSON: *(json_object **)field = value; return true;
    default: return row->read(in, value, field);
    }
}

static bool read_member(reader *in, const char *key, json_object *value, const property_target *targets, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const property *row = property_find(targets[i].table, key);
        // Null leaves the default, so that -D can take a key away.
        if (row) return !value || read_property(in, row, value, (char *)targets[i].values + row->offset);
    }
    suggestion best = {.word = key};
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; targets[i].table->other_key && targets[i].table->other_key(k); k++) {
            if (text_equal_any_case(key, targets[i].table->other_key(k))) return true;
            suggestion_offer(&best, targets[i].table->other_key(k));
        }
    for (size_t i = 0; i < count; i++)
        EACH_ROW(row, targets[i].table) suggestion_offer(&best, row->name);
    return reader_warn(in, "unknown key; did you mean \"%s\"?", best.nearest);
}

bool read_properties_into(reader *in, json_object *value, const property_target *targets, size_t target_count) {
    if (!json_object_is_type(value, json_type_object))
        return READ_FAIL(in, "expected an object in braces, not %s", json_brief(value));
    for (size_t i = 0; i < target_count; i++) properties_reset(targets[i].table, targets[i].values);
    json_object_object_foreach(value, key, member) {
        size_t mark = reader_enter_key(in, key);
        if (!read_member(in, key, member, targets, target_count)) return false;
        reader_leave(in, mark);
    }
    return true;
}

bool read_properties(reader *in, const property_table *table, json_object *value, void *values) {
    return read_properties_into(in, value, &(property_target){table, values}, 1);
}
