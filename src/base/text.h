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
bool text_decode(const uint8_t *bytes, size_t size, decoded_text *text, report *report);

bool text_is_ascii(const char *bytes, size_t size);

/// A copy of a name as UTF-8 with its accents composed (NFC), to be freed. A name that is not valid UTF-8 is read as
/// Windows-1252.
char *text_to_utf8(const char *bytes, size_t size);

/// What `text_to_utf8` would have given had it read the name in the iconv encoding `code_page`, to be freed. Null if
/// the name cannot have been in that.
char *text_reread(const char *name, const char *code_page);

/// The same text for names that differ only in encoding, composition or letter case, in any script. To be freed.
char *text_folded(const char *name);

/// Ignores the case of ASCII letters.
bool text_equal_any_case(const char *a, const char *b);

/// The line and column, from 1, of a byte offset. Any line end counts.
void text_locate(const char *text, size_t offset, size_t *line, size_t *column);

/// Finds the likeliest intended word among those offered one by one. Start it as `{.word = misspelt}`.
typedef struct suggestion {
    const char *word;
    const char *nearest; ///< Null until something is offered.
    int distance;
    char hint[160];
} suggestion;

void suggestion_offer(suggestion *best, const char *candidate);
/// The end of a message: `; did you mean "WORD"?`, or nothing if no word came near enough to be a likely slip.
const char *suggestion_hint(suggestion *best);
