#include "base/text.h"

#include "base/maths.h"

#include <iconv.h>
#include <string.h>

// `converted` must hold three bytes for each input byte.
static bool convert(const char *encoding, const void *bytes, size_t size, char *converted, size_t *converted_size) {
    iconv_t converter = iconv_open("UTF-8", encoding);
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

bool text_decode(const uint8_t *bytes, size_t size, decoded_text *text, report *out) {
    *text = (decoded_text){.start = (const char *)bytes, .size = size};
    const char *encoding = wide_encoding(bytes, size);
    if (encoding) {
        char *converted = try_allocate(size, 3, out);
        if (!converted) return false;
        if (!convert(encoding, bytes, size, converted, &text->size)) {
            free(converted);
            return FAIL(out, "the text starts as %s but is cut short or damaged", encoding);
        }
        text->start = text->converted = converted;
    }
    for (; text->size >= 3 && memcmp(text->start, "\xef\xbb\xbf", 3) == 0; text->size -= 3) text->start += 3;
    return true;
}

char *text_to_utf8(const char *bytes, size_t size) {
    char *converted = allocate(3 * size + 1, 1);
    size_t length = 0;
    if (!convert("UTF-8", bytes, size, converted, &length) && !convert("CP1252", bytes, size, converted, &length))
        convert("ISO-8859-1", bytes, size, converted, &length);
    converted[length] = '\0';
    return converted;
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
    enum { LONGEST = 63 };
    int rows = (int)strnlen(a, LONGEST), columns = (int)strnlen(b, LONGEST);
    uint8_t cost[LONGEST + 1][LONGEST + 1] = {0};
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
