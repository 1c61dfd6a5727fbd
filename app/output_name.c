#include "output_name.h"

#include "messages.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/// Some of a text.
typedef struct span {
    const char *start;
    int length;
} span;

typedef enum path_part { PART_NAME, PART_SUFFIX, PART_FOLDER, PART_PATH, PATH_PARTS } path_part;

// Each of the next three gives the length of the placeholder that `text` starts with, or 0.

static size_t counter_at(const char *text, const char *counter, int *digits) {
    size_t length = 1 + strlen(counter);
    if (text[0] != '{' || strncmp(text + 1, counter, length - 1) != 0) return 0;
    *digits = 0;
    if (text[length] == ':') {
        size_t count = strspn(text + length + 1, "0123456789");
        if (count < 1 || count > 2) return 0;
        *digits = (int)strtol(text + length + 1, NULL, 10);
        length += 1 + count;
    }
    return text[length] == '}' ? length + 1 : 0;
}

static size_t part_at(const char *text, path_part *part) {
    static const char *const names[PATH_PARTS] = {"{name}", "{suffix}", "{folder}", "{path}"};
    for (*part = 0; *part < PATH_PARTS; ++*part)
        if (strncmp(text, names[*part], strlen(names[*part])) == 0) return strlen(names[*part]);
    return 0;
}

static size_t placeholder_at(const char *text) {
    int digits = 0;
    path_part part = 0;
    return counter_at(text, "frame", &digits) + counter_at(text, "view", &digits) + part_at(text, &part);
}

bool name_has_counter(const char *pattern, const char *counter) {
    int digits = 0;
    while (*pattern && !counter_at(pattern, counter, &digits)) pattern++;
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

bool name_is_standard_output(const char *name) {
    const size_t letters = strspn(name, "abcdefghijklmnopqrstuvwxyz");
    return strcmp(name, "-") == 0 || (letters > 0 && strcmp(name + letters, ":-") == 0);
}

file_name name_with_format(const char *name, const char *usual_format) {
    file_name result;
    const char *format = strcmp(name, "-") == 0 ? usual_format : name;
    if (name_is_standard_output(name))
        snprintf(result.text, sizeof result.text, "<output>.%.*s", (int)strcspn(format, ":"), format);
    else
        snprintf(result.text, sizeof result.text, "%s", name);
    return result;
}

// Whatever leads up or to the root is left out, so that an output stays within the folder that its pattern names.
static const char *path_within(const char *path) {
    const char *start = path;
    for (const char *part = path; *part; part += strcspn(part, "/"), part += *part == '/')
        if (strncmp(part, "../", 3) == 0) start = part + 3;
    while (start[0] == '/' || strncmp(start, "./", 2) == 0) start++;
    return start;
}

static span part_of(const input *source, path_part part) {
    const char *path = strcmp(source->path, STANDARD_INPUT) == 0 ? "stdin" : path_within(source->path);
    const char *name = last_part(path), *suffix = name_suffix(name), *start = name;
    if (part == PART_SUFFIX) return (span){suffix + (*suffix == '.'), (int)strlen(suffix + (*suffix == '.'))};
    if (part == PART_FOLDER) {
        const char *end = name;
        while (end > path && end[-1] == '/') end--;
        for (start = end; start > path && start[-1] != '/';) start--;
        return end > start ? (span){start, (int)(end - start)} : (span){".", 1};
    }
    if (part == PART_PATH) start = source->own_start ? source->path + source->own_start : path;
    return (span){start, (int)(suffix - start)};
}

file_name name_for(const char *pattern, const input *source, long frame, long view) {
    file_name name;
    name.text[0] = 0;
    for (size_t used = 0; *pattern && used < PATH_MAX;) {
        char *end = name.text + used;
        const size_t room = sizeof name.text - used, length = placeholder_at(pattern);
        int digits = 0;
        path_part part = 0;
        if (counter_at(pattern, "frame", &digits)) {
            used += (size_t)snprintf(end, room, "%0*ld", digits, frame);
        } else if (counter_at(pattern, "view", &digits)) {
            used += (size_t)snprintf(end, room, "%0*ld", digits, view);
        } else {
            const span text = part_at(pattern, &part) ? part_of(source, part) : (span){pattern, 1};
            used += (size_t)snprintf(end, room, "%.*s", text.length, text.start);
        }
        pattern += length ? length : 1;
    }
    return name;
}

// With its last slash.
static int fixed_folder_length(const char *pattern) {
    int length = 0;
    for (int i = 0; pattern[i] && !placeholder_at(pattern + i); i++)
        if (pattern[i] == '/') length = i + 1;
    return length;
}

bool name_check_folder(const char *pattern, dio_error *error) {
    if (name_is_standard_output(pattern)) return true;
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
