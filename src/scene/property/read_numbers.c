#include "scene/property/read_numbers.h"

#include <string.h>

bool check_length(reader *in, const property *row, size_t length) {
    if ((float)length < row->min) return READ_FAIL(in, "needs at least %g entries, not %zu", row->min, length);
    if ((float)length > property_max(row))
        return READ_FAIL(in, "%zu entries is past the limit of %.0f", length, row->max);
    return true;
}

static bool read_number(reader *in, const property *row, json_object *value, double *number) {
    if (!json_number(value, number)) return READ_FAIL(in, "expected a number, not %s", json_brief(value));
    if (*number > property_max(row))
        return READ_FAIL(in, "%s is past the limit of %.9g", json_brief(value), property_max(row));
    if (row->positive && !((float)*number > 0)) return READ_FAIL(in, "must be above 0, not %s", json_brief(value));
    if ((float)*number < row->min) return READ_FAIL(in, "must be at least %g, not %s", row->min, json_brief(value));
    return true;
}

bool read_integer(reader *in, const property *row, json_object *value, int *integer) {
    double number = 0;
    if (!read_number(in, row, value, &number)) return false;
    if (number != floor(number)) return READ_FAIL(in, "expected a whole number, not %s", json_brief(value));
    if (fabs(number) > INT32_MAX) return READ_FAIL(in, "%s is past the limit of %d", json_brief(value), INT32_MAX);
    *integer = (int)number;
    return true;
}

static bool read_hex_color(const char *text, float *color) {
    size_t digits = text[0] == '#' ? strlen(text + 1) : 0;
    if ((digits != 3 && digits != 6) || strspn(text + 1, "0123456789abcdefABCDEF") != digits) return false;
    unsigned long value = strtoul(text + 1, NULL, 16), bits = digits == 6 ? 8 : 4, full = (1ul << bits) - 1;
    for (int i = 0; i < 3; i++) color[i] = srgb_to_linear((float)(value >> bits * (2 - i) & full) / (float)full);
    return true;
}

// {"y": 2} leaves the other components as they are. It is what -D position.y=2 makes of an absent key.
static bool read_components(reader *in, const property *row, json_object *value, float *numbers) {
    const char *names = row->kind == PROPERTY_COLOR ? "rgb" : "xyz";
    json_object_object_foreach(value, key, member) {
        const char *name = strlen(key) == 1 ? strchr(names, key[0]) : NULL;
        double number = 0;
        if (!name) return READ_FAIL(in, "expected 3 numbers in brackets, not %s", json_brief(value));
        if (!read_number(in, row, member, &number)) return false;
        numbers[name - names] = (float)number;
    }
    return true;
}

bool read_numbers(reader *in, const property *row, json_object *value, float *numbers) {
    bool is_color = row->kind == PROPERTY_COLOR;
    if (is_color && json_text(value) && read_hex_color(json_text(value), numbers)) return true;
    if (row->when_true != 0 && json_object_is_type(value, json_type_boolean)) {
        numbers[0] = json_object_get_boolean(value) ? row->when_true : 0;
        return true;
    }
    if (row->width == 3 && is_set(row->initial[0]) && json_object_is_type(value, json_type_object))
        return read_components(in, row, value, numbers);
    double number = 0;
    bool one_for_all = row->width == 1 || ((row->broadcast || is_color) && json_number(value, &number));
    if (!one_for_all && json_count(value) != (size_t)row->width) {
        const char *hint = json_count(value) > (size_t)row->width ? "; a decimal comma splits a number in two" : "";
        if (is_color)
            return READ_FAIL(in, "expected a colour as [r, g, b] or \"#rrggbb\", not %s%s", json_brief(value), hint);
        return READ_FAIL(in, "expected %d numbers in brackets, not %s%s", row->width, json_brief(value), hint);
    }
    for (int i = 0; i < row->width; i++) {
        if (!read_number(in, row, one_for_all ? value : json_object_array_get_idx(value, (size_t)i), &number))
            return false;
        numbers[i] = (float)number;
    }
    return true;
}

bool read_matrix_rows(reader *in, json_object *value, float numbers[16]) {
    if (json_count(value) == 16) return read_numbers(in, &(property){.width = 16, SIGNED}, value, numbers);
    if (json_count(value) != 4) return READ_FAIL(in, "expected 4 rows of 4 numbers, not %s", json_brief(value));
    for (size_t i = 0; i < 4; i++)
        if (!read_numbers(in, &(property){.width = 4, SIGNED}, json_object_array_get_idx(value, i), numbers + 4 * i))
            return false;
    return true;
}

bool read_points(reader *in, const property *row, json_object *value, value_list *points) {
    if (!json_object_is_type(value, json_type_array))
        return READ_FAIL(in, "expected a list in brackets, not %s", json_brief(value));
    size_t count = json_count(value);
    if (!check_length(in, row, count)) return false;
    float *numbers = store_keep(in->store, allocate(count, sizeof(float) * row->width));
    *points = (value_list){numbers, count};
    const property point = {.kind = PROPERTY_NUMBERS, .width = row->width, SIGNED};
    for (size_t i = 0; i < count; i++) {
        size_t mark = reader_enter_index(in, i);
        json_object *entry = json_object_array_get_idx(value, i);
        float *place = numbers + i * row->width;
        if (!(row->width == 16 ? read_matrix_rows(in, entry, place) : read_numbers(in, &point, entry, place)))
            return false;
        reader_leave(in, mark);
    }
    return true;
}
