#include "editor/saving.h"

#include <dirent.h>
#include <fnmatch.h>
#include <stdio.h>
#include <strings.h>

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

static bool is_accepted(overwrite_loss loss, uint64_t digest, overwrite_warning *warning) {
    bool warned = warning->loss != LOSS_NOTHING;
    if (loss == LOSS_NOTHING || (warned && warning->digest == digest)) return true;
    *warning = (overwrite_warning){loss, digest, .repeated = warned};
    return false;
}

bool may_save(const workspace *work, const char *path, overwrite_warning *warning) {
    uint64_t digest = file_digest(path);
    overwrite_loss loss = digest == NO_FILE                 ? LOSS_NOTHING
                          : !is_same_file(path, work->file) ? LOSS_FILE
                          : digest != work->file_digest     ? LOSS_CHANGES
                          : file_has_comments(path)         ? LOSS_COMMENTS
                                                            : LOSS_NOTHING;
    return is_accepted(loss, digest, warning);
}

// Exporting NAME.obj also writes NAME.mtl, and textures from NAME-texture-1.png on.
static bool is_obj_sidecar(const char *name, const char *stem, size_t stem_length) {
    if (strncmp(name, stem, stem_length) != 0) return false;
    const char *rest = name + stem_length;
    return strcmp(rest, ".mtl") == 0 || fnmatch("-texture-[0-9]*.png", rest, 0) == 0;
}

static uint64_t obj_sidecars_digest(const char *path) {
    const char *stem = path + folder_length(path), *suffix = strrchr(stem, '.');
    char folder[PATH_SIZE], sidecar[2 * PATH_SIZE];
    real_folder(path, folder);
    DIR *listing = suffix && strcasecmp(suffix, ".obj") == 0 ? opendir(folder) : NULL;
    if (!listing) return NO_FILE;
    uint64_t digest = NO_FILE;
    for (const struct dirent *entry; (entry = readdir(listing));) {
        snprintf(sidecar, sizeof sidecar, "%s%s", folder, entry->d_name);
        if (is_obj_sidecar(entry->d_name, stem, (size_t)(suffix - stem))) digest += file_digest(sidecar);
    }
    closedir(listing);
    return digest;
}

bool may_export(const char *path, overwrite_warning *warning) {
    uint64_t digest = file_digest(path), sidecars = obj_sidecars_digest(path);
    overwrite_loss loss = sidecars != NO_FILE ? LOSS_OBJ_SIDECARS : digest != NO_FILE ? LOSS_FILE : LOSS_NOTHING;
    return is_accepted(loss, digest + sidecars, warning);
}

bool save_scene(workspace *work, const char *path) {
    dio_error error;
    if (!names_scene_file(path)) return workspace_say(work, false, "%s: a scene's name must end in .json", path);
    if (!dio_scene_export(work->scene, path, &error)) return workspace_say(work, false, "%s", error.message);
    work->saved_elsewhere |= strcmp(work->file, path) != 0;
    memmove(work->file, path, strnlen(path, PATH_SIZE - 1) + 1);
    work->file_digest = file_digest(work->file);
    work->saved_revision = work->revision;
    workspace_end_step(work);
    return workspace_say(work, true, "Saved %s", work->file);
}

bool export_scene(workspace *work, const char *path) {
    dio_error error;
    if (!dio_scene_export(work->scene, path, &error)) return workspace_say(work, false, "%s", error.message);
    return workspace_say(work, true, "Exported %s", path);
}
