#include "scene/property/read_properties.h"

#include "base/file.h"
#include "base/path.h"
#include "base/text.h"
#include "formats/npy.h"
#include "formats/reference.h"
#include "scene/property/packed.h"
#include "scene/property/read_numbers.h"
#include "scene/property/read_track.h"
#include <string.h>

// A text's user data says where a file name in it counts from: this mark, or else the path of a file.
static const char typed_mark = 0;

bool is_typed(json_object *text) { return json_object_get_userdata(text) == &typed_mark; }

void mark_as_typed(json_object *value) {
    if (json_text(value)) json_object_set_userdata(value, (void *)&typed_mark, NULL);
    for (size_t i = 0; i < json_count(value); i++) mark_as_typed(json_object_array_get_idx(value, i));
    if (!json_object_is_type(value, json_type_object)) return;
    json_object_object_foreach(value, key, member) {
        (void)key;
        mark_as_typed(member);
    }
}

json_object *text_from_file(json_object *text, const char *path) {
    if (json_object_get_userdata(text)) return json_object_get(text);
    json_object *copy = json_object_new_string(json_text(text));
    json_object_set_userdata(copy, copy_text(path), json_object_free_userdata);
    return copy;
}

const char *memory_name(const char *path) {
    static const char prefix[] = "memory:";
    return strncmp(path, prefix, strlen(prefix)) == 0 ? path + strlen(prefix) : NULL;
}

static char *resolve_file_name(const reader *in, json_object *value) {
    const file_access *files = in->load->files;
    const char *name = json_text(value), *written_in = is_typed(value) ? NULL : json_object_get_userdata(value);
    if (memory_name(name)) return copy_text(name);
    char *resolved = reference_find(files, written_in ? written_in : in->file, name);
    if (!is_typed(value) || (!file_readable(files, name) && file_readable(files, resolved))) return resolved;
    free(resolved);
    return path_resolve(files, "", name);
}

static bool read_file_name(reader *in, json_object *value, const char **path) {
    const char *name = json_text(value);
    if (!name || !*name) return READ_FAIL(in, "expected a file name, not %s", json_brief(value));
    *path = store_keep(in->store, resolve_file_name(in, value));
    return true;
}

static bool read_array_file(reader *in, const property *row, json_object *value, packed_array *array) {
    const char *path = NULL;
    file_data file;
    report *report = in->load->report;
    if (!read_file_name(in, value, &path)) return false;
    if (!file_open(in->load->files, path, &file, report)) return reader_locate(in);
    npy_table table = {0};
    const bool ok = npy_read_table(file.bytes, file.size, row->width, (size_t)row->file_max, &table, report) ||
                    FAIL_WITHIN(report, "%s", path);
    file_close(&file);
    if (!ok) return reader_locate(in);
    *array = (packed_array){store_keep(in->store, table.numbers), table.rows, row->width, row->width,
                            .integers = table.integers};
    return true;
}

static bool read_array(reader *in, const property *row, json_object *value, packed_array *array) {
    if (json_text(value)) return read_array_file(in, row, value, array);
    value_list points = {0};
    if (!json_packed(value) && !read_points(in, row, value, &points)) return false;
    *array = json_packed(value) ? *json_packed(value)
                                : (packed_array){points.items, points.count, row->width, .stride = row->width};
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
    case PROPERTY_ARRAY: return read_array(in, row, value, field);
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
    return reader_warn(in, "unknown key%s", suggestion_hint(&best));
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
