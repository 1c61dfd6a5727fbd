#include "editor/values.h"

#include <math.h>
#include <stdio.h>

enum { MAX_NESTING = 260 };

void *resized(void *items, size_t count, size_t size) {
    void *moved = realloc(items, (count ? count : 1) * size);
    if (!moved) abort();
    return moved;
}

bool is_among(const char *word, const char *words) {
    for (size_t length; (length = strcspn(words, " ")); words += length + (words[length] == ' '))
        if (strncmp(word, words, length) == 0 && !word[length]) return true;
    return false;
}

json_object *parse_document(const char *text) {
    json_tokener *reader = json_tokener_new_ex(MAX_NESTING);
    json_object *document = json_tokener_parse_ex(reader, text, -1);
    json_tokener_free(reader);
    return document;
}

json_object *spliced(json_object *list, size_t index, size_t removed, json_object *added) {
    json_object *copy = json_object_new_array();
    for (size_t i = 0; i < index; i++) json_object_array_add(copy, json_object_get(entry_of(list, i)));
    if (added) json_object_array_add(copy, added);
    for (size_t i = index + removed; i < length_of(list); i++)
        json_object_array_add(copy, json_object_get(entry_of(list, i)));
    return copy;
}

json_object *shallow_copy(json_object *value) {
    if (is_list(value)) return spliced(value, 0, 0, NULL);
    json_object *copy = json_object_new_object();
    if (!is_section(value)) return copy;
    json_object_object_foreach(value, key, member) json_object_object_add(copy, key, json_object_get(member));
    return copy;
}

json_object *numbers_value(const float *numbers, int count) {
    if (count == 1) {
        char text[32];
        snprintf(text, sizeof text, "%.6g", numbers[0] + 0.0);
        return json_object_new_double_s(numbers[0], text);
    }
    json_object *list = json_object_new_array();
    for (int i = 0; i < count; i++) json_object_array_add(list, numbers_value(numbers + i, 1));
    return list;
}

float light_from_srgb(float encoded) {
    return encoded <= 0.04045f ? encoded / 12.92f : powf((encoded + 0.055f) / 1.055f, 2.4f);
}

float srgb_from_light(float light) {
    return light <= 0.0031308f ? light * 12.92f : 1.055f * powf(light, 1 / 2.4f) - 0.055f;
}

void numbers_read(json_object *value, float *numbers, int count) {
    static const char *const names[][2] = {{"x", "r"}, {"y", "g"}, {"z", "b"}};
    const char *hex = string_of(value);
    for (int i = 0; i < count && i < 3; i++) {
        json_object *number = is_list(value) ? entry_of(value, (size_t)i) : value;
        if (is_section(value)) number = member_of(value, names[i][!member_of(value, names[i][0])]);
        if (is_number(number)) numbers[i] = (float)json_object_get_double(number);
        if (!hex || hex[0] != '#') continue;
        unsigned long bits = strlen(hex) == 4 ? 4 : 8, full = (1ul << bits) - 1;
        numbers[i] = light_from_srgb((float)(strtoul(hex + 1, NULL, 16) >> bits * (2 - i) & full) / (float)full);
    }
}

static double time_of(json_object *keys, size_t index) {
    return json_object_get_double(entry_of(entry_of(keys, index), 0));
}

void numbers_read_at(json_object *value, double seconds, float *numbers, int count) {
    json_object *keys = member_of(value, "keys");
    if (length_of(keys) == 0) {
        numbers_read(value, numbers, count);
        return;
    }
    size_t last = length_of(keys) - 1, before = 0;
    const double start = time_of(keys, 0), length = time_of(keys, last) - start;
    if (json_object_get_boolean(member_of(value, "loop")) && length > 0)
        seconds -= length * floor((seconds - start) / length);
    while (before < last && time_of(keys, before + 1) <= seconds) before++;
    numbers_read(entry_of(entry_of(keys, before), 1), numbers, count);
    if (before == last || seconds <= start) return;
    float next[3] = {0};
    numbers_read(entry_of(entry_of(keys, before + 1), 1), next, count);
    const double weight = (seconds - time_of(keys, before)) / (time_of(keys, before + 1) - time_of(keys, before));
    for (int i = 0; i < count && i < 3; i++) numbers[i] += (float)weight * (next[i] - numbers[i]);
}
