#include "base/json.h"

#include "base/file.h"
#include "base/json_keys.h"
#include "base/simd.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

enum { MAX_NESTING = 256, MAX_JSON_SIZE = 1 << 30, MAX_OBJECTS = 1 << 23, MAX_VALUES = 1 << 26 };

static bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

static void describe_syntax_error(const decoded_text *text, size_t offset, enum json_tokener_error cause,
                                  report *report) {
    const char *at = text->start + offset;
    if (cause == json_tokener_continue || cause == json_tokener_error_parse_eof)
        report_error(report, "the JSON ends early");
    else if (cause == json_tokener_error_depth)
        report_error(report, "nested deeper than the limit of %d levels", MAX_NESTING);
    else if (offset >= 2 && offset < text->size && is_digit(at[0]) && at[-1] == ',' && is_digit(at[-2]))
        report_error(report, "a decimal comma; write numbers with a point");
    else if (cause == json_tokener_error_parse_string && offset >= 1 && at[-1] == '\\')
        report_error(report, "a backslash starts an escape in JSON; write a path with / or with \\\\");
    else if (text->size - offset >= 3 &&
             (memcmp(at, "\u201c", 3) == 0 || memcmp(at, "\u201d", 3) == 0 || memcmp(at, "\u201e", 3) == 0))
        report_error(report, "a curly quotation mark; write a plain \"");
    else if (text->size - offset >= 2 && memcmp(at, "\u00a0", 2) == 0)
        report_error(report, "a no-break space; write a plain one");
    else if (text->size - offset >= 2 && at[0] == '.' && is_digit(at[1]))
        report_error(report, "JSON needs a digit before the point, as in 0.5");
    else if (cause == json_tokener_success)
        report_error(report, "unexpected text after the end of the JSON");
    else
        report_error(report, "invalid JSON: %s", json_tokener_error_desc(cause));
    size_t line = 0, column = 0;
    text_locate(text->start, offset, &line, &column);
    report_prefix(report, "line %zu, column %zu", line, column);
}

static json_object *parse_text(const decoded_text *text, report *report) {
    // json-c needs a newline to end a comment or a number, and a zero to end the input.
    char *ended = try_allocate(text->size + 2, 1, report);
    if (!ended) return NULL;
    for (size_t i = 0; i < text->size; i++) ended[i] = text->start[i] == '\r' ? '\n' : text->start[i];
    ended[text->size] = '\n';
    json_tokener *tokener = json_tokener_new_ex(MAX_NESTING);
    json_object *value = json_tokener_parse_ex(tokener, ended, (int)text->size + 2);
    size_t end = json_tokener_get_parse_end(tokener);
    enum json_tokener_error cause = json_tokener_get_error(tokener);
    json_tokener_free(tokener);
    free(ended);
    // Some programs pad with zeros or DOS's end mark.
    while (value && end < text->size && strchr("\x1a\r\n ", text->start[end])) end++;
    if (value && end >= text->size) return value;
    if (!value && cause == json_tokener_success)
        report_error(report, "line 1, column 1: the JSON holds nothing");
    else
        describe_syntax_error(text, end < text->size ? end : text->size, cause, report);
    json_object_put(value);
    return NULL;
}

// A stretch between quotation marks is converted by itself, since a file that two editors have saved can hold names
// in two encodings.
static bool unify_names(decoded_text *text, report *report) {
    if (text_is_ascii(text->start, text->size)) return true;
    byte_array unified = {0};
    bool ok = true;
    for (const char *at = text->start, *end = at + text->size, *next = at; ok && at < end; at = next) {
        while (next < end && *next && *next != '"') next++;
        char *name = text_is_ascii(at, (size_t)(next - at)) ? NULL : text_to_utf8(at, (size_t)(next - at));
        ok = bytes_append(&unified, name ? name : at, name ? strlen(name) : (size_t)(next - at), report) &&
             (next == end || bytes_append(&unified, next++, 1, report));
        free(name);
    }
    free(text->converted);
    *text = (decoded_text){(char *)unified.items, unified.count, (char *)unified.items};
    return ok;
}

// json-c takes hundreds of bytes for "{}", and does not report running out of memory. Marks within texts count too.
VECTORISED static bool check_room(const decoded_text *text, report *report) {
    enum { OBJECT_BYTES = 800, VALUE_BYTES = 160, SURELY_AVAILABLE = 16 << 20 };
    uint32_t objects = 0, values = 0;
    for (const char *at = text->start, *end = at + text->size; at < end; at++) {
        objects += *at == '{';
        values += (*at == ',') | (*at == '[');
    }
    if (objects > MAX_OBJECTS || values > MAX_VALUES)
        return FAIL(report, "the JSON is past the limit of %d objects or %d values", MAX_OBJECTS, MAX_VALUES);
    size_t needed = (size_t)objects * OBJECT_BYTES + (size_t)values * VALUE_BYTES;
    if (needed < SURELY_AVAILABLE) return true;
    void *room = try_allocate(needed + 3 * text->size, 1, report);
    bool available = room != NULL;
    free(room);
    return available;
}

json_object *json_parse(const uint8_t *bytes, size_t size, report *report) {
    if (size > MAX_JSON_SIZE) {
        report_error(report, "the JSON is larger than the limit of %d MiB", MAX_JSON_SIZE >> 20);
        return NULL;
    }
    decoded_text text;
    if (!text_decode(bytes, size, &text, report)) return NULL;
    json_object *value = check_room(&text, report) && unify_names(&text, report) ? parse_text(&text, report) : NULL;
    free(text.converted);
    return value;
}

json_object *json_read(const file_access *files, const char *path, report *report) {
    file_data file;
    if (!file_open(files, path, &file, report)) return NULL;
    json_object *value = json_parse(file.bytes, file.size, report);
    if (!value) report_prefix(report, "%s", path);
    if (value && !json_check_keys(file.bytes, file.size, path, report)) {
        json_object_put(value);
        value = NULL;
    }
    file_close(&file);
    return value;
}

json_object *json_member(const json_object *object, const char *key) {
    return json_object_is_type(object, json_type_object) ? json_object_object_get(object, key) : NULL;
}

size_t json_count(const json_object *array) {
    return json_object_is_type(array, json_type_array) ? json_object_array_length(array) : 0;
}

bool json_number(const json_object *value, double *number) {
    if (!json_object_is_type(value, json_type_double) && !json_object_is_type(value, json_type_int)) return false;
    *number = json_object_get_double(value);
    return isfinite(*number);
}

const char *json_text(const json_object *value) {
    return json_object_is_type(value, json_type_string) ? json_object_get_string((json_object *)value) : NULL;
}

const char *json_brief(json_object *value) {
    const char *text = json_object_to_json_string_ext(value, JSON_C_TO_STRING_NOSLASHESCAPE);
    if (strlen(text) <= 60) return text;
    if (json_object_is_type(value, json_type_object)) return "an object";
    return json_object_is_type(value, json_type_array) ? "a long list" : "a long value";
}
