// A stretch of a file, and the words and lines in it.
#pragma once

#include "base/memory.h"

#include <string.h>
#include <strings.h>

typedef struct span {
    const uint8_t *at, *end;
} span;

static inline size_t span_size(span text) { return (size_t)(text.end - text.at); }
static inline span span_of(const char *text) { return (span){(const uint8_t *)text, (const uint8_t *)strchr(text, 0)}; }

/// In any letter case.
static inline bool span_starts_with(span word, const char *text) {
    return span_size(word) >= strlen(text) && strncasecmp((const char *)word.at, text, strlen(text)) == 0;
}

static inline bool span_is(span word, const char *text) {
    return span_size(word) == strlen(text) && span_starts_with(word, text);
}

static inline void span_skip_space(span *text) {
    while (text->at != text->end && *text->at <= ' ') text->at++;
}

/// Empty at the end.
static inline span span_next_word(span *text) {
    span_skip_space(text);
    const uint8_t *start = text->at;
    while (text->at != text->end && *text->at > ' ') text->at++;
    return (span){start, text->at};
}

/// Gathers spans into a new file.
typedef struct span_writer {
    byte_array bytes;
    report *report;
    bool failed; ///< It stays set.
} span_writer;

static inline void span_write(span_writer *to, span bytes, const char *ending) {
    to->failed = to->failed || !bytes_append(&to->bytes, bytes.at, span_size(bytes), to->report) ||
                 !bytes_append(&to->bytes, ending, strlen(ending), to->report);
}
