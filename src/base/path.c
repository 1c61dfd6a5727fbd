#include "base/path.h"

#include "base/file.h"
#include "base/text.h"

#include <dirent.h>
#include <string.h>
#include <unistd.h>

const char *path_name(const char *path) {
    const char *name = path;
    for (const char *at = path; *at; at++)
        if (*at == '/' || *at == '\\') name = at + 1;
    return name;
}

const char *path_suffix(const char *path) {
    const char *dot = strrchr(path_name(path), '.');
    return dot ? dot + 1 : "";
}

bool path_has_suffix(const char *path, const char *suffix) { return text_equal_any_case(path_suffix(path), suffix); }

// Respells the last name in `path`, which starts at `name_start`, as its folder has it.
static bool match_case(char *path, size_t name_start, const char *confine) {
    if (access(path, F_OK) == 0) return true;
    char *name = path + name_start, *folder_path = format_text("%.*s.", (int)name_start, path);
    DIR *folder = confine_allows(confine, folder_path) ? opendir(folder_path) : NULL;
    free(folder_path);
    if (!folder) return false;
    bool found = false;
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder)) {
        // Of several matches the first in byte order wins, since the listing's order is arbitrary.
        if (!text_equal_any_case(entry->d_name, name) || (found && strcmp(entry->d_name, name) > 0)) continue;
        memcpy(name, entry->d_name, strlen(name));
        found = true;
    }
    closedir(folder);
    return found;
}

static char *find_below(const char *folder, const char *relative, const char *confine) {
    char *path = format_text("%s%s", folder, relative);
    bool found = true;
    for (size_t start = strlen(folder), length = strlen(path); found && start < length;) {
        size_t end = start + strcspn(path + start, "/");
        path[end] = '\0';
        found = end == start || match_case(path, start, confine);
        if (end < length) path[end] = '/';
        start = end + 1;
    }
    if (found && file_readable(path, confine)) return path;
    free(path);
    return NULL;
}

// Built-in files have no file system to interpret "..".
static char *join_builtin(const char *folder, const char *reference) {
    size_t length = strlen(folder);
    for (; strncmp(reference, "../", 3) == 0 && length > strlen(BUILTIN_PREFIX); reference += 3)
        for (length--; folder[length - 1] != '/';) length--;
    return format_text("%.*s%s", (int)length, folder, reference);
}

static bool is_builtin(const char *path) { return strncmp(path, BUILTIN_PREFIX, strlen(BUILTIN_PREFIX)) == 0; }

static char *search(const char *folder, const char *reference, const char *confine) {
    char *slashed = copy_text(reference), *found = NULL;
    for (char *at = strchr(slashed, '\\'); at; at = strchr(at, '\\')) *at = '/';
    // Only a path from another disk may lose its leading folders; "old/a.png" must not become "a.png".
    bool foreign = slashed[0] == '/' || strstr(slashed, ":/") || strncmp(slashed, "../", 3) == 0;
    for (const char *tail = slashed; tail && !found;) {
        if (*tail != '/') found = find_below(folder, tail, confine);
        tail = foreign ? strchr(tail, '/') : NULL;
        if (tail) tail++;
    }
    free(slashed);
    return found;
}

char *path_resolve(const char *referrer, const char *reference, const char *confine) {
    const char *slash = strrchr(referrer, '/');
    char *folder = format_text("%.*s", slash ? (int)(slash + 1 - referrer) : 0, referrer);
    char *literal = reference[0] == '/' || is_builtin(reference) ? copy_text(reference)
                    : is_builtin(folder)                         ? join_builtin(folder, reference)
                                                                 : format_text("%s%s", folder, reference);
    char *found = file_readable(literal, confine) ? NULL : search(folder, reference, confine);
    free(folder);
    if (!found) return literal;
    free(literal);
    return found;
}
