// The syntax that OBJ, MTL, OFF and the text forms of PLY and STL share: one statement a line, made of words.
// A backslash at a line's end continues it, and # starts a comment. Errors give the cause, not the line.
#pragma once

#include "base/text.h"

#include <string.h>

/// The one keyword that looks like a comment.
#define ZBRUSH_COLORS "#mrgb"

typedef struct scanner {
    const char *at, *end;
    size_t line;
    report *report;
} scanner;

/// Not ended by a zero.
typedef struct word {
    const char *start;
    int length; ///< A very long word is cut short.
} word;

/// Reads the statement that `keyword` starts. What it leaves is skipped. Of the comments, only a "#" on the first line
/// comes here: it may name the exporter.
typedef bool statement_reader(void *context, scanner *scanner, word keyword);

/// Reads text in any encoding, and puts the line before an error.
bool scan_statements(const uint8_t *bytes, size_t size, statement_reader *read, void *context, report *report);

/// In any letter case. `text` is in lower case.
static inline bool word_is(word found, const char *text) {
    if ((size_t)found.length != strlen(text)) return false;
    for (int i = 0; i < found.length; i++) {
        char letter = found.start[i];
        if ((letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter) != text[i]) return false;
    }
    return true;
}

/// Moves to the statement's next word. False if it has no more.
bool scan_more(scanner *scanner);
/// Skips the rest of the line, and any blank lines and comments after it. False at the end of the text.
bool scan_next_line(scanner *scanner);
/// Empty if there is none.
word scan_word(scanner *scanner);
/// The rest of the statement as UTF-8, to be freed. It may hold spaces, and # as in "Material #25".
char *scan_name(scanner *scanner);

/// The next word, as a finite number.
bool scan_number(scanner *scanner, float *number);
/// The same in double precision, though still within a float's range.
bool scan_double(scanner *scanner, double *number);
/// scan_double, but a word for infinity or not-a-number gives NaN.
bool scan_double_or_nan(scanner *scanner, double *number);
/// Takes the next word only if it is a finite number.
bool scan_optional_number(scanner *scanner, float *number);
/// Takes the next word only if it is how some C library prints infinity or not-a-number.
bool scan_non_finite(scanner *scanner);

/// Takes an integer if one starts right here, and otherwise returns 0. Huge ones are clamped.
int64_t scan_integer(scanner *scanner);
/// Whether the position is just past a word's last letter.
bool scan_at_word_end(const scanner *scanner);

static inline bool scan_letter(scanner *scanner, char letter) {
    bool found = scanner->at < scanner->end && *scanner->at == letter;
    scanner->at += found;
    return found;
}
