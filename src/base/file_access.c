#include "base/file_access.h"

#include <errno.h>
#include <string.h>

const file_access any_file = {0};

bool file_access_confine(file_access *files, const char *folder, report *report) {
    char *inside = format_text("%s/.", folder);
    files->root = realpath(*folder ? inside : "", NULL);
    if (!files->root) report_error(report, "%s: cannot confine reading to it: %s", folder, strerror(errno));
    free(inside);
    return files->root != NULL;
}

static bool holds(const char *folder, const char *real) {
    size_t length = strcmp(folder, "/") == 0 ? 0 : strlen(folder);
    return strncmp(real, folder, length) == 0 && (real[length] == '/' || !real[length]);
}

// A path that goes through another folder and back, as "/other/../upload/a.png", would tell whether that one exists.
static bool takes_detour(const char *root, const char *path) {
    enum { MAX_TURNS = 16 };
    int turns = 0;
    for (const char *up = strstr(path + strspn(path, "./"), "/../"); up; up = strstr(up + strspn(up, "./"), "/../")) {
        char *before = format_text("%.*s", (int)(up - path), path), *real = realpath(before, NULL);
        bool on_the_way = real && (holds(root, real) || holds(real, root));
        free(before);
        free(real);
        if (!on_the_way || ++turns > MAX_TURNS) return true;
    }
    return false;
}

char *file_access_resolve(const file_access *files, const char *path) {
    if (!files) return NULL;
    if (!files->root) return copy_text(path);
    char *real = realpath(path, NULL);
    if (real && holds(files->root, real) && !takes_detour(files->root, path)) return real;
    free(real);
    return NULL;
}

bool file_access_allows(const file_access *files, const char *path) {
    char *resolved = file_access_resolve(files, path);
    bool allowed = resolved != NULL;
    free(resolved);
    return allowed;
}
