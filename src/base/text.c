#include "base/text.h"

#include "base/maths.h"

#include <iconv.h>
#include <stdio.h>
#include <string.h>
#include <utf8proc.h>

// `converted` must hold three bytes for each input byte.
static bool convert(const char *encoding, const char *wanted, const void *bytes, size_t size, char *converted,
                    size_t *converted_size) {
    iconv_t converter = iconv_open(wanted, encoding);
    if ((intptr_t)converter == -1) return false;
    char *from = (char *)bytes, *to = converted;
    size_t room = 3 * size;
    bool ok = iconv(converter, &from, &size, &to, &room) != (size_t)-1;
    iconv_close(converter);
    *converted_size = (size_t)(to - converted);
    return ok;
}

static const char *wide_encoding(const uint8_t *bytes, size_t size) {
    if (size < 4) return NULL;
    if (memcmp(bytes, "\xff\xfe\0\0", 4) == 0 || memcmp(bytes, "\0\0\xfe\xff", 4) == 0) return "UTF-32";
    if (memcmp(bytes, "\xff\xfe", 2) == 0 || memcmp(bytes, "\xfe\xff", 2) == 0) return "UTF-16";
    // With no mark: all our formats start with ASCII.
    if (bytes[0] && !bytes[1] && bytes[2] && !bytes[3]) return "UTF-16LE";
    if (!bytes[0] && bytes[1] && !bytes[2] && bytes[3]) return "UTF-16BE";
    return NULL;
}

bool text_decode(const uint8_t *bytes, size_t size, decoded_text *text, report *report) {
    *text = (decoded_text){.start = (const char *)bytes, .size = size};
    const char *encoding = wide_encoding(bytes, size);
    if (encoding) {
        char *converted = try_allocate(size, 3, report);
        if (!converted) return false;
        if (!convert(encoding, "UTF-8", bytes, size, converted, &text->size)) {
            free(converted);
            return FAIL(report, "the text starts as %s but is cut short or damaged", encoding);
        }
        text->start = text->converted = converted;
    }
    for (; text->size >= 3 && memcmp(text->start, "\xef\xbb\xbf", 3) == 0; text->size -= 3) text->start += 3;
    return true;
}

bool text_is_ascii(const char *bytes, size_t size) {
    uint8_t all = 0;
    for (size_t i = 0; i < size; i++) all |= (uint8_t)bytes[i];
    return all < 0x80;
}

static char *converted_copy(const char *encoding, const char *wanted, const char *bytes, size_t size) {
    char *converted = allocate(3 * size + 1, 1);
    if (convert(encoding, wanted, bytes, size, converted, &size)) return converted;
    free(converted);
    return NULL;
}

// Null if it is not valid UTF-8, or too long for a name: ordering a run of accents takes quadratic time.
static char *normalized(const char *bytes, size_t size, utf8proc_option_t options) {
    enum { MAX_NAME_LENGTH = 1024 };
    if (size > MAX_NAME_LENGTH) return NULL;
    utf8proc_uint8_t *result = NULL;
    utf8proc_map((const utf8proc_uint8_t *)bytes, (utf8proc_ssize_t)size, &result, UTF8PROC_STABLE | options);
    return (char *)result;
}

char *text_to_utf8(const char *bytes, size_t size) {
    if (text_is_ascii(bytes, size)) return memcpy(allocate(size + 1, 1), bytes, size);
    char *name = normalized(bytes, size, UTF8PROC_COMPOSE);
    if (!name) name = converted_copy("UTF-8", "UTF-8", bytes, size);
    if (!name) name = converted_copy("CP1252", "UTF-8", bytes, size);
    if (!name) name = converted_copy("ISO-8859-1", "UTF-8", bytes, size); // Windows-1252 leaves five bytes out.
    return name ? name : copy_text("");
}

char *text_reread(const char *name, const char *code_page) {
    char *bytes = converted_copy("UTF-8", "CP1252", name, strlen(name));
    if (!bytes) bytes = converted_copy("UTF-8", "ISO-8859-1", name, strlen(name));
    char *reread = bytes ? converted_copy(code_page, "UTF-8", bytes, strlen(bytes)) : NULL;
    free(bytes);
    return reread;
}

char *text_folded(const char *name) {
    char *utf8 = text_to_utf8(name, strlen(name));
    char *folded = normalized(utf8, strlen(utf8), UTF8PROC_COMPOSE | UTF8PROC_CASEFOLD);
    if (!folded) return utf8;
    free(utf8);
    return folded;
}

static int lower(char letter) { return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter; }

bool text_equal_any_case(const char *a, const char *b) {
    for (; *a && lower(*a) == lower(*b); a++) b++;
    return *a == *b;
}

void text_locate(const char *text, size_t offset, size_t *line, size_t *column) {
    *line = *column = 1;
    for (size_t i = 0; i < offset; i++) {
        if (text[i] == '\n' && i > 0 && text[i - 1] == '\r') continue;
        if (text[i] == '\n' || text[i] == '\r') {
            ++*line;
            *column = 1;
        } else if ((text[i] & 0xc0) != 0x80) {
            ++*column;
        }
    }
}

// Levenshtein's distance, with a swap of neighbours as one edit, over the words' first 63 letters.
static int edit_distance(const char *a, const char *b) {
    enum { MAX_LENGTH = 63 };
    int rows = (int)strnlen(a, MAX_LENGTH), columns = (int)strnlen(b, MAX_LENGTH);
    uint8_t cost[MAX_LENGTH + 1][MAX_LENGTH + 1] = {0};
    for (int i = 0; i <= rows; i++)
        for (int j = 0; j <= columns; j++) {
            int best = i + j;
            if (i > 0 && j > 0)
                best = mini(mini(cost[i - 1][j], cost[i][j - 1]) + 1,
                            cost[i - 1][j - 1] + (lower(a[i - 1]) != lower(b[j - 1])));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = mini(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = (uint8_t)best;
        }
    return cost[rows][columns];
}

void suggestion_offer(suggestion *best, const char *candidate) {
    int distance = edit_distance(best->word, candidate);
    // "color" should find "base_color" before some short, unrelated key.
    if (strlen(best->word) > 3 && strstr(candidate, best->word)) distance = mini(distance, 2);
    if (best->nearest && distance >= best->distance) return;
    best->nearest = candidate;
    best->distance = distance;
}

const char *suggestion_hint(suggestion *best) {
    if (!best->nearest) return "";
    const size_t length = strlen(best->word);
    const bool is_part = length > 3 && strstr(best->nearest, best->word);
    if (!is_part && best->distance > (length < 4 ? 1 : length < 11 ? 2 : 3)) return "";
    const int written = snprintf(best->hint, sizeof best->hint, "; did you mean \"%s\"?", best->nearest);
    return written < (int)sizeof best->hint ? best->hint : "";
}
