#include "view/watch.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#ifdef __APPLE__
#define st_mtim st_mtimespec
#endif

static const double SECONDS_BETWEEN_LOOKS = 0.15;

static uint64_t stamp_of(const watch *watched) {
    const uint64_t prime = 1099511628211u;
    uint64_t stamp = 0;
    for (size_t i = 0; i < watched->count; i++) {
        struct stat file = {0};
        stat(watched->paths[i], &file);
        const uint64_t facts[] = {file.st_ino, file.st_size, file.st_mtim.tv_sec, file.st_mtim.tv_nsec};
        for (size_t j = 0; j < sizeof facts / sizeof *facts; j++) stamp = (stamp ^ facts[j]) * prime;
    }
    return stamp;
}

// Takes `path` over.
static void add_file(watch *watched, char *path) {
    struct stat file;
    bool wanted = path && watched->count < WATCH_MOST_FILES && stat(path, &file) == 0 && S_ISREG(file.st_mode);
    for (size_t i = 0; wanted && i < watched->count; i++) wanted = strcmp(watched->paths[i], path) != 0;
    if (wanted)
        watched->paths[watched->count++] = path;
    else
        free(path);
}

// It splits at every quotation mark and tries all the pieces, which holds even for a file that does not parse.
static void add_named_files(watch *watched, const char *path) {
    enum { LONGEST_NAME = 1024 };
    const char *suffix = strrchr(path, '.'), *slash = strrchr(path, '/');
    bool is_json = suffix && (strcasecmp(suffix, ".json") == 0 || strcasecmp(suffix, ".gltf") == 0);
    FILE *file = is_json ? fopen(path, "r") : NULL;
    if (!file) return;
    char *piece = NULL;
    size_t capacity = 0;
    for (ssize_t length; (length = getdelim(&piece, &capacity, '"', file)) > 0;) {
        piece[length - 1] = '\0';
        if (length > LONGEST_NAME || !strchr(piece, '.') || strpbrk(piece, "[{\n")) continue;
        int folder_length = slash && piece[0] != '/' ? (int)(slash + 1 - path) : 0;
        char *named = NULL;
        if (asprintf(&named, "%.*s%s", folder_length, path, piece) >= 0) add_file(watched, named);
    }
    free(piece);
    fclose(file);
}

static bool lies_within(const char *folder, const char *path) {
    char outer[PATH_MAX], inner[PATH_MAX];
    if (!realpath(folder, outer) || !realpath(path, inner)) return false;
    size_t length = outer[1] ? strlen(outer) : 0;
    return strncmp(inner, outer, length) == 0 && inner[length] == '/';
}

void watch_add(watch *watched, const char *input, const char *confine) {
    add_file(watched, strdup(input));
    for (size_t i = 0; i < watched->count; i++)
        if (!confine || lies_within(confine, watched->paths[i])) add_named_files(watched, watched->paths[i]);
    watched->accepted = watched->latest = stamp_of(watched);
}

bool watch_changed(watch *watched, double now) {
    if (now < watched->next_look) return false;
    watched->next_look = now + SECONDS_BETWEEN_LOOKS;
    uint64_t before = watched->latest;
    watched->latest = stamp_of(watched);
    if (watched->latest != before || watched->latest == watched->accepted) return false;
    watched->accepted = watched->latest;
    return true;
}

void watch_stop(watch *watched) {
    for (size_t i = 0; i < watched->count; i++) free(watched->paths[i]);
    *watched = (watch){0};
}
