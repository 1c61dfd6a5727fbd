// ASCII FBX. A record is `Name: value, value { children }`, an array is `*3 { a: 1,2,3 }`, and ; starts a comment.
#include "formats/fbx/records.h"

#include "formats/digits.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { MAX_EXPONENT = 9999 };

typedef struct cursor {
    fbx_file *file;
    const char *at, *end;
} cursor;

static void skip_space(cursor *in) {
    for (bool in_comment = false; in->at < in->end; in->at++) {
        in_comment = *in->at == ';' || (in_comment && *in->at != '\n' && *in->at != '\r');
        if (!in_comment && !is_space(*in->at)) return;
    }
}

static bool take_letter(cursor *in, char letter) {
    bool found = in->at < in->end && *in->at == letter;
    in->at += found;
    return found;
}

static bool take_mark(cursor *in, char mark) {
    skip_space(in);
    return take_letter(in, mark);
}

static bool ends_word(char letter) {
    return is_space(letter) || letter == ',' || letter == ':' || letter == ';' || letter == '{' || letter == '}';
}

static fbx_text take_word(cursor *in) {
    skip_space(in);
    const char *start = in->at;
    while (in->at < in->end && !ends_word(*in->at)) in->at++;
    return (fbx_text){start, (size_t)(in->at - start)};
}

// Returns whether it is a minus.
static bool take_sign(cursor *in) { return !take_letter(in, '+') && take_letter(in, '-'); }

// Appends digits to `value`, and counts in `dropped` those that no longer fit. Returns how many there were.
static int64_t take_digits(cursor *in, uint64_t *value, int64_t *dropped) {
    const char *start = in->at;
    for (; in->at < in->end && is_digit(*in->at); in->at++) {
        if (*value < UINT64_MAX / 10)
            *value = *value * 10 + (uint64_t)(*in->at - '0');
        else
            ++*dropped;
    }
    return in->at - start;
}

// How C libraries print what is not finite: "nan", "-nan(ind)", "inf", "1.#INF", "-1.#IND00".
static bool is_non_finite(cursor rest) {
    size_t size = (size_t)(rest.end - rest.at);
    return size >= 3 && (strncasecmp(rest.at, "nan", 3) == 0 || strncasecmp(rest.at, "inf", 3) == 0 ||
                         strncmp(rest.at, "1.#", 3) == 0);
}

static bool parse_number(fbx_text word, fbx_value *value) {
    cursor in = {.at = word.start, .end = word.start + word.size};
    bool negative = take_sign(&in);
    *value = (fbx_value){.number = NAN};
    const cursor unsigned_word = in;
    uint64_t digits = 0;
    int64_t exponent = 0, whole_digits = take_digits(&in, &digits, &exponent);
    value->integer = (int64_t)(negative ? 0 - digits : digits);
    int64_t decimals = take_letter(&in, '.') ? take_digits(&in, &digits, &exponent) : 0;
    exponent -= decimals;
    if (take_letter(&in, 'e') || take_letter(&in, 'E')) {
        bool shrinks = take_sign(&in);
        uint64_t power = 0;
        if (take_digits(&in, &power, &(int64_t){0}) == 0) return false;
        exponent += (shrinks ? -1 : 1) * (int64_t)(power < MAX_EXPONENT ? power : MAX_EXPONENT);
    }
    if (in.at < in.end || whole_digits + decimals == 0) return is_non_finite(unsigned_word);
    value->number = (negative ? -1 : 1) * times_power_of_ten((double)digits, exponent);
    return true;
}

static bool take_until(cursor *in, char closing, fbx_text *text) {
    const char *end = memchr(in->at, closing, (size_t)(in->end - in->at));
    if (!end) return fbx_fail(in->file, in->at, "the file is cut short: a %c is missing", closing);
    *text = (fbx_text){in->at, (size_t)(end - in->at)};
    in->at = end + 1;
    return true;
}

static bool read_array(cursor *in) {
    fbx_value count, array = {.kind = FBX_ARRAY};
    if (!parse_number(take_word(in), &count) || !take_mark(in, '{'))
        return fbx_fail(in->file, in->at, "an array must start like \"*3 {\"");
    if (!take_until(in, '}', &array.text)) return false;
    array.count = (size_t)count.integer;
    if (array.count > array.text.size)
        return fbx_fail(in->file, array.text.start, "an array has no room for its %zu numbers", array.count);
    return fbx_add_value(in->file, array);
}

// A value may be left out, as before the first comma of `Content: , "..."`.
static bool read_value(cursor *in) {
    fbx_value value = {.kind = FBX_TEXT};
    if (take_mark(in, '"')) return take_until(in, '"', &value.text) && fbx_add_value(in->file, value);
    if (take_letter(in, '*')) return read_array(in);
    fbx_text word = take_word(in);
    if (word.size == 0 || take_letter(in, ':')) { // That was the next record's name.
        in->at = word.start;
        return true;
    }
    if (!parse_number(word, &value)) value = (fbx_value){.kind = FBX_TEXT, .text = word};
    return fbx_add_value(in->file, value);
}

static bool read_records(cursor *in, int depth) {
    fbx_file *file = in->file;
    if (depth > FBX_MAX_DEPTH)
        return fbx_fail(file, in->at, "records are nested deeper than the limit of %d", FBX_MAX_DEPTH);
    while (depth == 0 || !take_mark(in, '}')) {
        fbx_text name = take_word(in);
        if (name.start == in->end) return depth == 0 || fbx_fail(file, in->at, "the file is cut short: a } is missing");
        if (name.size == 0 || !take_letter(in, ':'))
            return fbx_fail(file, name.start, "this is not FBX: a record must start with a name and a colon");
        size_t index = file->records.count;
        if (!fbx_add_record(file, name)) return false;
        do {
            if (!read_value(in)) return false;
        } while (take_mark(in, ','));
        if (take_mark(in, '{') && !read_records(in, depth + 1)) return false;
        file->records.items[index].descendant_count = file->records.count - index - 1;
    }
    return true;
}

bool fbx_parse_ascii(fbx_file *file) {
    return read_records(&(cursor){file, file->content.start, file->content.start + file->content.size}, 0);
}

bool fbx_decode_ascii_array(fbx_file *file, const fbx_value *array, double *numbers) {
    cursor in = {file, array->text.start, array->text.start + array->text.size};
    if (take_mark(&in, 'a')) take_mark(&in, ':');
    for (size_t i = 0; i < array->count; i++) {
        fbx_text word = take_word(&in);
        fbx_value value;
        if (!parse_number(word, &value))
            return fbx_fail(file, word.start, "number %zu of the array's %zu is missing or malformed", i + 1,
                            array->count);
        numbers[i] = value.number;
        take_mark(&in, ',');
    }
    skip_space(&in);
    return in.at == in.end || fbx_fail(file, in.at, "the array has more than its %zu numbers", array->count);
}
