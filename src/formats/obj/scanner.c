#include "formats/obj/scanner.h"

#include "base/maths.h"
#include "base/simd.h"

#include <float.h>
#include <string.h>

enum { LONGEST_WORD = 4096, LONGEST_QUOTE = 40, DOS_END_OF_FILE = 0x1a };

static bool is_blank(char letter) { return letter == ' ' || letter == '\t' || letter == '\f' || letter == '\v'; }
static bool is_line_end(char letter) { return letter == '\n' || letter == '\r'; }
static bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

static void skip_line_end(scanner *scan) {
    // A file that was converted to Windows' line ends twice has CR CR LF.
    if (scan_letter(scan, '\r') && scan->end - scan->at >= 2 && scan->at[0] == '\r' && scan->at[1] == '\n') scan->at++;
    scan_letter(scan, '\n');
    scan->line++;
}

// If a continuation starts at `at`, its line end, or the text's. Otherwise null.
static const char *continuation_end(const char *at, const char *end) {
    if (at == end || *at != '\\') return NULL;
    for (at++; at < end && is_blank(*at);) at++;
    return at == end || is_line_end(*at) ? at : NULL;
}

// A continuation with nothing after it counts as a word, so that the reader finds fault with it.
static bool skip_continuation(scanner *scan) {
    const char *line_end = continuation_end(scan->at, scan->end);
    if (!line_end || line_end == scan->end) return false;
    scan->at = line_end;
    skip_line_end(scan);
    return true;
}

ALWAYS_INLINE void skip_blanks(scanner *scan) {
    do {
        while (scan->at < scan->end && is_blank(*scan->at)) scan->at++;
    } while (scan->at < scan->end && *scan->at == '\\' && skip_continuation(scan));
}

static bool at_line_end(const scanner *scan) { return scan->at == scan->end || is_line_end(*scan->at); }

bool scan_more(scanner *scan) {
    skip_blanks(scan);
    return !at_line_end(scan) && *scan->at != '#';
}

static bool at_separator(const scanner *scan) {
    return at_line_end(scan) || is_blank(*scan->at) || continuation_end(scan->at, scan->end);
}

bool scan_at_word_end(const scanner *scan) { return at_separator(scan) || *scan->at == '#'; }

word scan_word(scanner *scan) {
    skip_blanks(scan);
    const char *start = scan->at;
    if (!at_line_end(scan)) scan->at++;
    while (!at_separator(scan)) scan->at++;
    return (word){start, scan->at - start < LONGEST_WORD ? (int)(scan->at - start) : LONGEST_WORD};
}

char *scan_name(scanner *scan) {
    skip_blanks(scan);
    const char *start = scan->at, *end = start;
    for (size_t line = scan->line; end - start < LONGEST_WORD; end = scan->at) {
        scanner ahead = *scan;
        word next = scan_word(&ahead);
        if (next.length == 0 || word_is(next, "#") || ahead.line != line) break;
        *scan = ahead;
    }
    return text_to_utf8(start, end - start < LONGEST_WORD ? (size_t)(end - start) : LONGEST_WORD);
}

// Appends digits to `value`, and counts in `dropped` those past the 17th, which is far more than a float holds.
ALWAYS_INLINE const char *take_digits(const char *at, const char *end, int64_t *value, int64_t *dropped) {
    for (; at < end && is_digit(*at) && *value < INT64_MAX / 100; at++) *value = *value * 10 + (*at - '0');
    for (; at < end && is_digit(*at); at++) ++*dropped;
    return at;
}

int64_t scan_integer(scanner *scan) {
    const char *start = scan->at;
    bool negative = start < scan->end && *start == '-';
    if (start < scan->end && (negative || *start == '+')) start++;
    int64_t value = 0, dropped = 0;
    const char *end = take_digits(start, scan->end, &value, &dropped);
    if (end > start) scan->at = end;
    return negative ? -value : value;
}

static double times_power_of_ten(double value, int64_t exponent) {
    static const double exact[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                   1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (exponent <= 0 && exponent > -(int64_t)COUNT_OF(exact)) return value / exact[-exponent];
    return value == 0 ? 0 : value * pow(10, (double)exponent);
}

static bool parse_number(scanner *scan, float *number) {
    bool negative = scan_letter(scan, '-');
    if (!negative) scan_letter(scan, '+');
    int64_t digits = 0, exponent = 0;
    const char *start = scan->at;
    scan->at = take_digits(start, scan->end, &digits, &exponent);
    bool any_digit = scan->at > start;
    if (scan_letter(scan, '.')) {
        start = scan->at;
        scan->at = take_digits(start, scan->end, &digits, &exponent);
        exponent -= scan->at - start;
        any_digit |= scan->at > start;
    }
    if (scan_letter(scan, 'e') || scan_letter(scan, 'E')) {
        exponent += scan_integer(scan);
        if (!is_digit(scan->at[-1])) return false;
    }
    double value = times_power_of_ten((double)digits, exponent);
    if (!any_digit || !scan_at_word_end(scan) || value > FLT_MAX) return false;
    if (scan->at[-1] == '.' && scan->at < scan->end && *scan->at == '#') return false; // Microsoft's "1.#INF".
    *number = (float)(negative ? -value : value);
    return true;
}

bool scan_optional_number(scanner *scan, float *number) {
    skip_blanks(scan);
    const char *start = scan->at;
    if (parse_number(scan, number)) return true;
    scan->at = start;
    return false;
}

bool scan_non_finite(scanner *scan) {
    scanner ahead = *scan;
    skip_blanks(&ahead);
    if (!scan_letter(&ahead, '-')) scan_letter(&ahead, '+');
    word start = scan_word(&ahead);
    start.length = mini(start.length, 3);
    bool found = word_is(start, "nan") || word_is(start, "inf") || word_is(start, "1.#");
    if (found) *scan = ahead;
    return found;
}

// In UTF-8 or in Windows-1252. Text that is copied from a web page has them.
static bool has_no_break_space(word found) {
    int ascii = 0;
    while (ascii < found.length && (uint8_t)found.start[ascii] < 0x80) ascii++;
    ascii += ascii < found.length && found.start[ascii] == '\xc2';
    return ascii < found.length && found.start[ascii] == '\xa0';
}

static bool refuse_no_break_space(scanner *scan) { return FAIL(scan->report, "a no-break space; write a plain one"); }

bool scan_number(scanner *scan, float *number) {
    if (scan_optional_number(scan, number)) return true;
    if (!scan_more(scan)) return FAIL(scan->report, "a number is missing");
    word found = scan_word(scan);
    if (has_no_break_space(found)) return refuse_no_break_space(scan);
    int quoted = mini(found.length, LONGEST_QUOTE);
    for (int i = 0; i + 1 < found.length; i++)
        if (found.start[i] == ',' && is_digit(found.start[i + 1]))
            return FAIL(scan->report, "\"%.*s\" has a decimal comma; write numbers with a point", quoted, found.start);
    return FAIL(scan->report, "\"%.*s\" is not a finite number", quoted, found.start);
}

static bool check_keyword(scanner *scan, word found) {
    for (int i = 0; i < found.length; i++) {
        if ((uint8_t)found.start[i] < ' ') return FAIL(scan->report, "this is binary data, not text");
        if (found.start[i] == '\xa0' && has_no_break_space(found)) return refuse_no_break_space(scan);
    }
    return true;
}

static bool read_statement(scanner *scan, statement_reader *read, void *context) {
    // Files that were joined keep their byte-order marks.
    if (*scan->at == '\xef' && scan->end - scan->at >= 3 && memcmp(scan->at, "\xef\xbb\xbf", 3) == 0) scan->at += 3;
    word keyword = scan_word(scan);
    if (keyword.length == 0) return true;
    bool is_comment = *keyword.start == '#' && !word_is(keyword, ZBRUSH_COLORS);
    if (!is_comment && !check_keyword(scan, keyword)) return false;
    bool is_heading = scan->line == 1 && word_is(keyword, "#");
    if ((!is_comment || is_heading) && !read(context, scan, keyword))
        return scan->at == scan->end && FAIL_WITHIN(scan->report, "the file may be cut short");
    // A comment does not continue, even if it ends with a backslash.
    while (!is_comment && scan_more(scan)) scan_word(scan);
    while (!at_line_end(scan)) scan->at++;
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

bool scan_statements(const uint8_t *bytes, size_t size, statement_reader *read, void *context, report *out) {
    decoded_text text;
    if (!text_decode(bytes, size, &text, out)) return false;
    scanner scan = {
        .at = text.start, .end = without_padding(text.start, text.start + text.size), .line = 1, .report = out};
    bool ok = true;
    const progress_span whole = out->step;
    while (ok && scan.at < scan.end) {
        if (scan.line % 65536 == 0) report_step(out, whole, (float)(scan.at - text.start) / (float)text.size, 1);
        ok = read_statement(&scan, read, context) || FAIL_WITHIN(out, "line %zu", scan.line);
        skip_line_end(&scan);
    }
    free(text.converted);
    return ok;
}
