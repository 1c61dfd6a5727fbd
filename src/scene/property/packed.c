#include "scene/property/packed.h"

#include "formats/write/number.h"

#include <printbuf.h>

static int print(struct printbuf *text, const char *start, const char *end) {
    return printbuf_memappend(text, start, (int)(end - start));
}

static int print_packed(json_object *value, struct printbuf *text, int level, int flags) {
    (void)level, (void)flags;
    const packed_array *array = json_packed(value);
    int outcome = printbuf_strappend(text, "[");
    for (size_t row = 0; outcome >= 0 && row < array->count; row++)
        for (int column = 0; outcome >= 0 && column < array->width; column++) {
            char digits[NUMBER_MAX_LENGTH + 4], *end = digits;
            if (row > 0 || column > 0) *end++ = ',';
            if (column == 0) *end++ = '[';
            const double number = packed_number(array, row, column);
            end = array->integers ? put_integer(end, (uint64_t)number) : put_float(end, (float)number);
            if (column == array->width - 1) *end++ = ']';
            outcome = print(text, digits, end);
        }
    return outcome < 0 ? outcome : printbuf_strappend(text, "]");
}

static void destroy_packed(json_object *value, void *data) {
    (void)value;
    packed_array *array = data;
    if (!array->owner) free((void *)array->items);
    mesh_release(array->owner);
    free(array);
}

// The leaf is a boolean, since nothing else gives one user data.
json_object *packed_to_json(packed_array array) {
    json_object *value = json_object_new_boolean(true);
    mesh_retain(array.owner);
    json_object_set_serializer(value, print_packed, copy_bytes(&array, sizeof array), destroy_packed);
    return value;
}

const packed_array *json_packed(json_object *value) {
    return json_object_is_type(value, json_type_boolean) ? json_object_get_userdata(value) : NULL;
}

json_object *packed_expand(const packed_array *array) {
    json_object *list = json_object_new_array();
    for (size_t row = 0; row < array->count; row++) {
        json_object *numbers = json_object_new_array_ext(array->width);
        for (int column = 0; column < array->width; column++) {
            const double number = packed_number(array, row, column);
            json_object_array_add(numbers, array->integers ? json_object_new_int64((int64_t)number)
                                                           : float_to_json((float)number));
        }
        json_object_array_add(list, numbers);
    }
    return list;
}

static int print_float(json_object *value, struct printbuf *text, int level, int flags) {
    (void)level, (void)flags;
    char digits[NUMBER_MAX_LENGTH];
    return print(text, digits, put_float(digits, (float)json_object_get_double(value)));
}

json_object *float_to_json(float number) {
    json_object *value = json_object_new_double(number + 0.0); // JSON would read -0 back as the integer 0.
    if (isfinite(number)) json_object_set_serializer(value, print_float, NULL, NULL);
    return value;
}

json_object *floats_to_json(const float *numbers, size_t count) {
    if (count == 1) return float_to_json(*numbers);
    json_object *list = json_object_new_array_ext((int)count);
    for (size_t i = 0; i < count; i++) json_object_array_add(list, float_to_json(numbers[i]));
    return list;
}
