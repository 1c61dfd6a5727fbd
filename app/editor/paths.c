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

void path_from_here(const char *path, char result[PATH_SIZE]) {
    char here[PATH_SIZE];
    real_folder("", here);
    path_from(here, path, result);
}

bool is_folder(const char *path) {
    struct stat found;
    return stat(path, &found) == 0 && S_ISDIR(found.st_mode);
}

bool is_same_file(const char *a, const char *b) {
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

// FNV-1a.
uint64_t digest_bytes(uint64_t digest, const void *bytes, size_t size) {
    for (size_t i = 0; i < size; i++) digest = (digest ^ ((const uint8_t *)bytes)[i]) * 1099511628211u;
    return digest;
}

uint64_t file_digest(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0) return NO_FILE;
    uint64_t hash = 14695981039346656037u;
    FILE *file = S_ISREG(status.st_mode) ? fopen(path, "rb") : NULL;
    if (!file) return hash;
    uint8_t block[4096];
    for (size_t size; (size = fread(block, 1, sizeof block, file)) > 0;) hash = digest_bytes(hash, block, size);
    fclose(file);
    return hash;
}
