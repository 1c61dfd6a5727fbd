#include "formats/scanner.h"

#include "base/maths.h"
#include "base/simd.h"
#include "formats/digits.h"

#include <float.h>
#include <string.h>

enum { MAX_WORD_LENGTH = 4096, MAX_QUOTE_LENGTH = 40, DOS_END_OF_FILE = 0x1a };

static bool is_blank(char letter) { return letter == ' ' || letter == '\t' || letter == '\f' || letter == '\v'; }
static bool is_line_end(char letter) { return letter == '\n' || letter == '\r'; }

static void skip_line_end(scanner *scanner) {
    // A file that was converted to Windows' line ends twice has CR CR LF.
    if (scan_letter(scanner, '\r') && scanner->end - scanner->at >= 2 && scanner->at[0] == '\r' &&
        scanner->at[1] == '\n')
        scanner->at++;
    scan_letter(scanner, '\n');
    scanner->line++;
}

// If a continuation starts at `at`, its line end, or the text's. Otherwise null.
static const char *continuation_end(const char *at, const char *end) {
    if (at == end || *at != '\\') return NULL;
    for (at++; at < end && is_blank(*at);) at++;
    return at == end || is_line_end(*at) ? at : NULL;
}

// A continuation with nothing after it counts as a word, so that the reader finds fault with it.
static bool skip_continuation(scanner *scanner) {
    const char *line_end = continuation_end(scanner->at, scanner->end);
    if (!line_end || line_end == scanner->end) return false;
    scanner->at = line_end;
    skip_line_end(scanner);
    return true;
}

ALWAYS_INLINE void skip_blanks(scanner *scanner) {
    do {
        while (scanner->at < scanner->end && is_blank(*scanner->at)) scanner->at++;
    } while (scanner->at < scanner->end && *scanner->at == '\\' && skip_continuation(scanner));
}

static bool at_line_end(const scanner *scanner) { return scanner->at == scanner->end || is_line_end(*scanner->at); }

bool scan_more(scanner *scanner) {
    skip_blanks(scanner);
    return !at_line_end(scanner) && *scanner->at != '#';
}

bool scan_next_line(scanner *scanner) {
    do {
        while (!at_line_end(scanner)) scanner->at++;
        if (scanner->at == scanner->end) return false;
        skip_line_end(scanner);
    } while (!scan_more(scanner));
    return true;
}

static bool at_separator(const scanner *scanner) {
    return at_line_end(scanner) || is_blank(*scanner->at) || continuation_end(scanner->at, scanner->end);
}

bool scan_at_word_end(const scanner *scanner) { return at_separator(scanner) || *scanner->at == '#'; }

word scan_word(scanner *scanner) {
    skip_blanks(scanner);
    const char *start = scanner->at;
    if (!at_line_end(scanner)) scanner->at++;
    while (!at_separator(scanner)) scanner->at++;
    return (word){start, scanner->at - start < MAX_WORD_LENGTH ? (int)(scanner->at - start) : MAX_WORD_LENGTH};
}

char *scan_name(scanner *scanner) {
    skip_blanks(scanner);
    const char *start = scanner->at, *end = start;
    for (size_t line = scanner->line; end - start < MAX_WORD_LENGTH; end = scanner->at) {
        struct scanner ahead = *scanner;
        word next = scan_word(&ahead);
        if (next.length == 0 || word_is(next, "#") || ahead.line != line) break;
        *scanner = ahead;
    }
    return text_to_utf8(start, end - start < MAX_WORD_LENGTH ? (size_t)(end - start) : MAX_WORD_LENGTH);
}

// Appends digits to `value`, and counts in `dropped` those past the 17th, which is far more than a float holds.
ALWAYS_INLINE const char *take_digits(const char *at, const char *end, int64_t *value, int64_t *dropped) {
    for (; at < end && is_digit(*at) && *value < INT64_MAX / 100; at++) *value = *value * 10 + (*at - '0');
    for (; at < end && is_digit(*at); at++) ++*dropped;
    return at;
}

int64_t scan_integer(scanner *scanner) {
    const char *start = scanner->at;
    bool negative = start < scanner->end && *start == '-';
    if (start < scanner->end && (negative || *start == '+')) start++;
    int64_t value = 0, dropped = 0;
    const char *end = take_digits(start, scanner->end, &value, &dropped);
    if (end > start) scanner->at = end;
    return negative ? -value : value;
}

static bool parse_number(scanner *scanner, double *number) {
    bool negative = scan_letter(scanner, '-');
    if (!negative) scan_letter(scanner, '+');
    int64_t digits = 0, exponent = 0;
    const char *start = scanner->at;
    scanner->at = take_digits(start, scanner->end, &digits, &exponent);
    bool any_digit = scanner->at > start;
    if (scan_letter(scanner, '.')) {
        start = scanner->at;
        scanner->at = take_digits(start, scanner->end, &digits, &exponent);
        exponent -= scanner->at - start;
        any_digit |= scanner->at > start;
    }
    if (scan_letter(scanner, 'e') || scan_letter(scanner, 'E')) {
        exponent += scan_integer(scanner);
        if (!is_digit(scanner->at[-1])) return false;
    }
    double value = times_power_of_ten((double)digits, exponent);
    if (!any_digit || !scan_at_word_end(scanner) || value > FLT_MAX) return false;
    if (scanner->at[-1] == '.' && scanner->at < scanner->end && *scanner->at == '#')
        return false; // Microsoft's "1.#INF".
    *number = negative ? -value : value;
    return true;
}

static bool scan_optional_double(scanner *scanner, double *number) {
    skip_blanks(scanner);
    const char *start = scanner->at;
    if (parse_number(scanner, number)) return true;
    scanner->at = start;
    return false;
}

bool scan_optional_number(scanner *scanner, float *number) {
    double value = 0;
    if (!scan_optional_double(scanner, &value)) return false;
    *number = (float)value;
    return true;
}

bool scan_non_finite(scanner *scanner) {
    struct scanner ahead = *scanner;
    skip_blanks(&ahead);
    if (!scan_letter(&ahead, '-')) scan_letter(&ahead, '+');
    word start = scan_word(&ahead);
    start.length = mini(start.length, 3);
    bool found = word_is(start, "nan") || word_is(start, "inf") || word_is(start, "1.#");
    if (found) *scanner = ahead;
    return found;
}

// In UTF-8 or in Windows-1252. Text that is copied from a web page has them.
static bool has_no_break_space(word found) {
    int ascii = 0;
    while (ascii < found.length && (uint8_t)found.start[ascii] < 0x80) ascii++;
    ascii += ascii < found.length && found.start[ascii] == '\xc2';
    return ascii < found.length && found.start[ascii] == '\xa0';
}

static bool refuse_no_break_space(scanner *scanner) {
    return FAIL(scanner->report, "a no-break space; write a plain one");
}

static bool refuse_number(scanner *scanner) {
    if (!scan_more(scanner)) return FAIL(scanner->report, "a number is missing");
    word found = scan_word(scanner);
    if (has_no_break_space(found)) return refuse_no_break_space(scanner);
    int quoted = mini(found.length, MAX_QUOTE_LENGTH);
    for (int i = 0; i + 1 < found.length; i++)
        if (found.start[i] == ',' && is_digit(found.start[i + 1]))
            return FAIL(scanner->report, "\"%.*s\" has a decimal comma; write numbers with a point", quoted,
                        found.start);
    return FAIL(scanner->report, "\"%.*s\" is not a finite number", quoted, found.start);
}

bool scan_number(scanner *scanner, float *number) {
    return scan_optional_number(scanner, number) || refuse_number(scanner);
}

bool scan_double(scanner *scanner, double *number) {
    return scan_optional_double(scanner, number) || refuse_number(scanner);
}

bool scan_double_or_nan(scanner *scanner, double *number) {
    if (scan_optional_double(scanner, number)) return true;
    *number = NAN;
    return scan_non_finite(scanner) || refuse_number(scanner);
}

static bool check_keyword(scanner *scanner, word found) {
    for (int i = 0; i < found.length; i++) {
        if ((uint8_t)found.start[i] < ' ') return FAIL(scanner->report, "this is binary data, not text");
        if (found.start[i] == '\xa0' && has_no_break_space(found)) return refuse_no_break_space(scanner);
    }
    return true;
}

static bool read_statement(scanner *scanner, statement_reader *read, void *context) {
    // Files that were joined keep their byte-order marks.
    if (*scanner->at == '\xef' && scanner->end - scanner->at >= 3 && memcmp(scanner->at, "\xef\xbb\xbf", 3) == 0)
        scanner->at += 3;
    word keyword = scan_word(scanner);
    if (keyword.length == 0) return true;
    bool is_comment = *keyword.start == '#' && !word_is(keyword, ZBRUSH_COLORS);
    if (!is_comment && !check_keyword(scanner, keyword)) return false;
    bool is_heading = scanner->line == 1 && word_is(keyword, "#");
    if ((!is_comment || is_heading) && !read(context, scanner, keyword))
        return scanner->at == scanner->end && FAIL_WITHIN(scanner->report, "the file may be cut short");
    // A comment does not continue, even if it ends with a backslash.
    while (!is_comment && scan_more(scanner)) scan_word(scanner);
    while (!at_line_end(scanner)) scanner->at++;
    return true;
}

// Some exporters end with zeros or DOS's end mark, even on a line of their own.
static const char *without_padding(const char *start, const char *end) {
    for (const char *at = end; at > start; at--) {
        if (at[-1] == '\0' || at[-1] == DOS_END_OF_FILE)
            end = at - 1;
        else if (!is_line_end(at[-1]))
            break;
    }
    return end;
}

bool scan_statements(const uint8_t *bytes, size_t size, statement_reader *read, void *context, report *report) {
    decoded_text text;
    if (!text_decode(bytes, size, &text, report)) return false;
    scanner scanner = {
        .at = text.start, .end = without_padding(text.start, text.start + text.size), .line = 1, .report = report};
    bool ok = true;
    const progress_span whole = report->step;
    while (ok && scanner.at < scanner.end) {
        if (scanner.line % 65536 == 0)
            report_step(report, whole, (float)(scanner.at - text.start) / (float)text.size, 1);
        ok = read_statement(&scanner, read, context) || FAIL_WITHIN(report, "line %zu", scanner.line);
        skip_line_end(&scanner);
    }
    free(text.converted);
    return ok;
}
