#include "formats/gltf/field.h"

#include "base/text.h"

#include <float.h>
#include <math.h>
#include <stdarg.h>

static field step_into(field parent, json_object *json, const char *key, size_t index) {
    parent.json = json;
    if (parent.depth < FIELD_MAX_DEPTH) {
        parent.steps[parent.depth].key = key;
        parent.steps[parent.depth++].index = index;
    }
    return parent;
}

static bool has_type(field value, json_type type, const char *description) {
    if (!value.json) return false;
    return json_object_is_type(value.json, type) || field_fail(value, "must be %s", description);
}

field field_member(field object, const char *key) {
    return step_into(object, has_type(object, json_type_object, "an object") ? json_member(object.json, key) : NULL,
                     key, 0);
}

field field_item(field array, size_t index) {
    return step_into(array, index < field_count(array) ? json_object_array_get_idx(array.json, index) : NULL, NULL,
                     index);
}

field field_extension(field object, const char *name) { return field_member(field_member(object, "extensions"), name); }

char *field_place(field value) {
    text_builder place = {0};
    for (int i = 0; i < value.depth; i++) {
        if (value.steps[i].key)
            text_append(&place, "%s%s", i ? "." : "", value.steps[i].key);
        else
            text_append(&place, "[%zu]", value.steps[i].index);
    }
    return place.items ? place.items : copy_text("the top level");
}

bool field_blame(field value) {
    if (value.log->failed) return false;
    value.log->failed = true;
    char *place = field_place(value);
    report_prefix(value.log->report, "%s", place);
    free(place);
    return false;
}

bool field_fail(field value, const char *format, ...) {
    if (value.log->failed) return false;
    char cause[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    format_into(cause, sizeof cause, format, arguments);
    va_end(arguments);
    report_error(value.log->report, "%s", cause);
    return field_blame(value);
}

void field_warn(field value, const char *format, ...) {
    field_log *log = value.log;
    if (log->failed) return;
    char cause[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    format_into(cause, sizeof cause, format, arguments);
    va_end(arguments);
    char *place = field_place(value), *message = format_text("%s: %s: %s", log->path, place, cause);
    if (name_table_find(&log->warnings, message) < 0) log->failed = !report_warning(log->report, "%s", message);
    name_table_set(&log->warnings, message, 0);
    free(message);
    free(place);
}

field field_required(field value) {
    if (!value.json) field_fail(value, "is missing");
    return value;
}

size_t field_count(field array) { return has_type(array, json_type_array, "an array") ? json_count(array.json) : 0; }

bool field_flag(field value) {
    return has_type(value, json_type_boolean, "true or false") && json_object_get_boolean(value.json);
}

const char *field_text(field value) { return has_type(value, json_type_string, "text") ? json_text(value.json) : NULL; }

float field_number(field value, float fallback) {
    if (!value.json) return fallback;
    double number = 0;
    if (json_number(value.json, &number) && fabs(number) <= FLT_MAX) return (float)number;
    field_fail(value, "must be a finite number");
    return fallback;
}

size_t field_size(field value, size_t fallback) {
    if (!value.json) return fallback;
    double number = 0;
    if (json_number(value.json, &number) && number >= 0 && number <= 0x1p40 && number == floor(number))
        return (size_t)number;
    field_fail(value, "must be a whole number from 0 to 2^40");
    return fallback;
}

int field_index(field value, size_t count) {
    size_t index = field_size(value, SIZE_MAX);
    if (index < count) return (int)index;
    if (value.json) field_fail(value, "index %zu is out of range; there are %zu", index, count);
    return -1;
}

int field_choice(field value, const char *const *choices, int fallback) {
    const char *text = field_text(value);
    if (!text) return fallback;
    for (int i = 0; choices[i]; i++)
        if (text_equal_any_case(text, choices[i])) return i;
    text_builder known = {0};
    for (int i = 0; choices[i]; i++) text_append(&known, "%s%s", i ? ", " : "", choices[i]);
    field_fail(value, "\"%s\" is not one of %s", text, known.items);
    free(known.items);
    return fallback;
}

void field_numbers(field array, float *numbers, size_t count) {
    if (!array.json) return;
    if (field_count(array) != count) field_fail(array, "must hold %zu numbers, not %zu", count, field_count(array));
    for (size_t i = 0; i < count && field_ok(array); i++)
        numbers[i] = field_number(field_required(field_item(array, i)), 0);
}
