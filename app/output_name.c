#include "output_name.h"

#include "messages.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// Each gives the length of the placeholder that `text` starts with, or 0.

static size_t frame_at(const char *text, int *digits) {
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

static size_t input_at(const char *text) {
    static const char whole[] = "{name}";
    return strncmp(text, whole, sizeof whole - 1) == 0 ? sizeof whole - 1 : 0;
}

bool name_has_frame(const char *pattern) {
    int digits = 0;
    while (*pattern && !frame_at(pattern, &digits)) pattern++;
    return *pattern;
}

static const char *last_part(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *name_suffix(const char *name) {
    const char *dot = strrchr(last_part(name), '.');
    return dot ? dot : name + strlen(name);
}

file_name name_for(const char *pattern, const char *input, long frame) {
    file_name name;
    const char *stem = last_part(input);
    name.text[0] = 0;
    for (size_t used = 0, length = 0; *pattern && used < PATH_MAX; pattern += length) {
        char *end = name.text + used;
        size_t room = sizeof name.text - used;
        int digits = 0;
        length = input_at(pattern) + frame_at(pattern, &digits);
        if (input_at(pattern))
            used += (size_t)snprintf(end, room, "%.*s", (int)(name_suffix(stem) - stem), stem);
        else if (length)
            used += (size_t)snprintf(end, room, "%0*ld", digits, frame);
        else
            used += length = (size_t)snprintf(end, room, "%c", *pattern);
    }
    return name;
}

// With its last slash.
static int fixed_folder_length(const char *pattern) {
    int length = 0, digits = 0;
    for (int i = 0; pattern[i] && !input_at(pattern + i) && !frame_at(pattern + i, &digits); i++)
        if (pattern[i] == '/') length = i + 1;
    return length;
}

bool name_check_folder(const char *pattern, dio_error *error) {
    file_name folder = {"./"};
    int length = fixed_folder_length(pattern);
    if (length) snprintf(folder.text, sizeof folder.text, "%.*s", length, pattern);
    return access(folder.text, W_OK | X_OK) == 0 ||
           set_error(error, "%s: cannot write in the folder %s: %s", pattern, folder.text, strerror(errno));
}

void name_make_folders(const char *pattern, const char *name) {
    size_t fixed = strnlen(name, (size_t)fixed_folder_length(pattern));
    for (const char *slash = strchr(name + fixed, '/'); slash; slash = strchr(slash + 1, '/')) {
        file_name folder;
        snprintf(folder.text, sizeof folder.text, "%.*s", (int)(slash - name), name);
        mkdir(folder.text, 0777);
    }
}
