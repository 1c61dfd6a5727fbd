#include "editor/saving.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

bool names_scene_file(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot && (strcasecmp(dot, ".json") == 0 || strcasecmp(dot, ".jsonc") == 0);
}

// Outside a string, a slash can only start a comment.
bool file_has_comments(const char *path) {
    FILE *file = names_scene_file(path) ? fopen(path, "rb") : NULL;
    if (!file) return false;
    int letter = 0, quote = 0;
    bool escaped = false;
    while ((letter = getc(file)) != EOF && (quote || letter != '/')) {
        if (letter == 0) continue; // UTF-16 and UTF-32 pad with zeros.
        if (!escaped && (letter == '"' || letter == '\'') && (!quote || letter == quote)) quote = quote ? 0 : letter;
        escaped = !escaped && letter == '\\';
    }
    fclose(file);
    return letter == '/';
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

bool save_scene(workspace *work, const char *path) {
    dio_error error;
    if (!names_scene_file(path)) return workspace_say(work, false, "%s: a scene's name must end in .json", path);
    if (!dio_scene_export(work->scene, path, &error)) return workspace_say(work, false, "%s", error.message);
    memmove(work->file, path, strnlen(path, PATH_SIZE - 1) + 1);
    work->saved_revision = work->revision;
    workspace_end_step(work);
    return workspace_say(work, true, "Saved %s", work->file);
}

bool export_scene(workspace *work, const char *path) {
    dio_error error;
    if (!dio_scene_export(work->scene, path, &error)) return workspace_say(work, false, "%s", error.message);
    return workspace_say(work, true, "Exported %s", path);
}
