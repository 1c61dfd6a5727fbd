#include "editor/paths.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

bool names_scene_file(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot && (strcasecmp(dot, ".json") == 0 || strcasecmp(dot, ".jsonc") == 0);
}

int folder_length(const char *path) { return strrchr(path, '/') ? (int)(strrchr(path, '/') + 1 - path) : 0; }

void real_folder(const char *path, char folder[PATH_SIZE]) {
    snprintf(folder, PATH_SIZE, "%.*s.", folder_length(path), path);
    char *real = realpath(folder, NULL);
    snprintf(folder, PATH_SIZE, "%s%s", real ? real : "", real && real[1] ? "/" : "");
    free(real);
}

void path_from(const char *folder, const char *path, char result[PATH_SIZE]) {
    char home[PATH_SIZE];
    real_folder(path, home);
    size_t shared = 0, used = 0;
    for (size_t i = 0; folder[i] && folder[i] == home[i]; i++)
        if (folder[i] == '/') shared = i + 1;
    for (const char *at = folder + shared; *home && *at && used + 4 < PATH_SIZE; at++)
        if (*at == '/') used += (size_t)snprintf(result + used, 4, "../");
    snprintf(result + used, PATH_SIZE - used, "%.*s%s", PATH_SIZE / 2, home + shared,
             path + (*home ? folder_length(path) : 0));
}

uint64_t file_digest(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0) return NO_FILE;
    uint64_t hash = 14695981039346656037u; // FNV-1a.
    FILE *file = S_ISREG(status.st_mode) ? fopen(path, "rb") : NULL;
    if (!file) return hash;
    for (int byte; (byte = getc_unlocked(file)) != EOF;) hash = (hash ^ (uint64_t)byte) * 1099511628211u;
    fclose(file);
    return hash;
}
