// Small helpers, most of them over json-c. Those all accept null.
#pragma once

#include <json.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

/// Like realloc, for `count` items, but it ends the program if there is no memory left.
void *resized(void *items, size_t count, size_t size);
/// Whether `word` is one of `words`, which spaces keep apart.
bool is_among(const char *word, const char *words);

static inline bool is_section(const json_object *value) { return json_object_is_type(value, json_type_object); }
static inline bool is_list(const json_object *value) { return json_object_is_type(value, json_type_array); }
static inline bool is_switch(const json_object *value) { return json_object_is_type(value, json_type_boolean); }
static inline bool is_number(const json_object *value) {
    return json_object_is_type(value, json_type_double) || json_object_is_type(value, json_type_int);
}
static inline size_t length_of(const json_object *list) { return is_list(list) ? json_object_array_length(list) : 0; }

static inline json_object *member_of(const json_object *section, const char *key) {
    return is_section(section) && key ? json_object_object_get(section, key) : NULL;
}
static inline json_object *entry_of(const json_object *list, size_t index) {
    return index < length_of(list) ? json_object_array_get_idx(list, index) : NULL;
}
/// Null if it is not a string.
static inline const char *string_of(json_object *value) {
    return json_object_is_type(value, json_type_string) ? json_object_get_string(value) : NULL;
}
static inline bool is_string(json_object *value, const char *text) {
    const char *own = string_of(value);
    return own && strcmp(own, text) == 0;
}
static inline bool is_keyed(const json_object *value) { return member_of(value, "keys") != NULL; }
static inline const char *json_of(json_object *value) {
    return json_object_to_json_string_ext(value, JSON_C_TO_STRING_SPACED | JSON_C_TO_STRING_NOSLASHESCAPE);
}

/// It may nest as deeply as a scene.
json_object *parse_document(const char *text);
/// A new list or section with the same contents; a new section for anything else.
json_object *shallow_copy(json_object *value);
/// A new list with `removed` entries at `index` left out, and `added` in their place unless it is null.
json_object *spliced(json_object *list, size_t index, size_t removed, json_object *added);

/// One number, or a list of `count`, with six digits.
json_object *numbers_value(const float *numbers, int count);
/// Reads any way of writing a vector or a colour but a track. What it leaves out stays as it is in `numbers`.
void numbers_read(json_object *value, float *numbers, int count);
/// The same for a track too, at a scene's time. Between keyframes it goes straight, even if the track is `smooth`.
void numbers_read_at(json_object *value, double seconds, float *numbers, int count);

float light_from_srgb(float encoded);
float srgb_from_light(float light);
