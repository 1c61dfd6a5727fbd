#include "base/json_keys.h"

#include "base/hash.h"
#include "base/map.h"
#include "base/maths.h"
#include "base/memory.h"
#include "base/text.h"

// The end of the string or comment that starts at `at`, or else the next letter.
static const char *skip_token(const char *at, const char *end) {
    if (*at == '"' || *at == '\'') {
        for (char quote = *at++; at < end && *at != quote; at++) at += *at == '\\' && at + 1 < end;
    } else if (*at == '/' && end - at > 2 && at[1] == '*') {
        for (at += 3; at < end && (at[-1] != '*' || *at != '/');) at++;
    } else if (*at == '/') {
        while (at < end && *at != '\n' && *at != '\r') at++;
    }
    return at < end ? at + 1 : end;
}

static size_t line_at(const char *start, const char *place) {
    size_t line = 1;
    for (const char *at = start; at < place; at++) line += *at == '\n' || (*at == '\r' && at[1] != '\n');
    return line;
}

static bool check_text(const decoded_text *text, const char *path, report *report) {
    enum { MAX_QUOTE_LENGTH = 80 };
    ARRAY(map) open_objects = {0};
    const char *key = text->start, *earlier = NULL;
    size_t length = 0;
    for (const char *at = key, *end = at + text->size, *next = NULL; at < end && !earlier; at = next) {
        next = skip_token(at, end);
        if (*at == '"' || *at == '\'') {
            key = at;
            length = (size_t)(next - at);
        }
        if (*at == '{') PUSH(open_objects, (map){0});
        if (open_objects.count == 0) continue;
        map *keys = &open_objects.items[open_objects.count - 1];
        if (*at == '}') map_free(&open_objects.items[--open_objects.count], NULL);
        // Strict JSON has no comments, so many people write them under such a key.
        if (*at != ':' || length < 3 || strchr("/_#", key[1])) continue;
        uint64_t hash = hash_bytes(0, key, length);
        earlier = map_get(keys, hash);
        if (!earlier) map_add(keys, hash, (void *)key);
    }
    EACH(keys, open_objects) map_free(keys, NULL);
    free(open_objects.items);
    return !earlier || report_warning(report, "%s: line %zu: %.*s is given twice, so that of line %zu is ignored", path,
                                      line_at(text->start, key), mini((int)length, MAX_QUOTE_LENGTH), key,
                                      line_at(text->start, earlier));
}

bool json_check_keys(const uint8_t *bytes, size_t size, const char *path, report *report) {
    decoded_text text;
    if (!text_decode(bytes, size, &text, report)) return false;
    bool ok = check_text(&text, path, report);
    free(text.converted);
    return ok;
}
