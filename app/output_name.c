#include "output_name.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// The length of the placeholder that `text` starts with, or 0.
static size_t placeholder_at(const char *text, int *digits) {
    static const char start[] = "{frame";
    size_t length = sizeof start - 1;
    if (strncmp(text, start, length) != 0) return 0;
    *digits = 0;
    if (text[length] == ':') {
        size_t count = strspn(text + length + 1, "0123456789");
        if (count < 1 || count > 2) return 0;
        *digits = (int)strtol(text + length + 1, NULL, 10);
        length += 1 + count;
    }
    return text[length] == '}' ? length + 1 : 0;
}

bool name_has_frame(const char *pattern) {
    int digits = 0;
    while (*pattern && !placeholder_at(pattern, &digits)) pattern++;
    return *pattern;
}

char *name_for_frame(const char *pattern, long frame) {
    char *name = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&name, &size);
    if (!stream) return NULL;
    while (*pattern) {
        int digits = 0;
        size_t length = placeholder_at(pattern, &digits);
        if (length)
            fprintf(stream, "%0*ld", digits, frame);
        else
            fputc(*pattern, stream);
        pattern += length ? length : 1;
    }
    fclose(stream);
    return name;
}
