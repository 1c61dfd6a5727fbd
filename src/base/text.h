// Text as people save it, read the same under any locale.
#pragma once

#include "base/memory.h"

/// UTF-8 text that is either borrowed from the input or, when `converted` is set, owned. Free `converted`.
typedef struct decoded_text {
    const char *start;
    size_t size;
    char *converted;
} decoded_text;

/// Drops a byte-order mark and converts UTF-16 and UTF-32. Any other bytes pass through.
bool text_decode(const uint8_t *bytes, size_t size, decoded_text *text, report *out);

/// A copy of a name as UTF-8, to be freed. Bytes that are not valid UTF-8 are read as Windows-1252.
char *text_to_utf8(const char *bytes, size_t size);

/// Ignores the case of ASCII letters.
bool text_equal_any_case(const char *a, const char *b);

/// The line and column, from 1, of a byte offset. Any line end counts.
void text_locate(const char *text, size_t offset, size_t *line, size_t *column);

/// Finds the likeliest intended word among those offered one by one. Start it as `{.word = misspelt}`.
typedef struct suggestion {
    const char *word;
    const char *nearest; ///< Null until something is offered.
    int distance;
} suggestion;

void suggestion_offer(suggestion *best, const char *candidate);
