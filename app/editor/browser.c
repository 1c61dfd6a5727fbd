#include "editor/browser.h"

#include <ctype.h>
#include <diorama/diorama.h>
#include <dirent.h>
#include <stdio.h>

const file_type scene_files = {"Scenes", "json jsonc", false};
const file_type export_files = {"Models", "glb obj", false};
const file_type model_files = {"Models and scenes", "json jsonc", true};
static const file_type picture_files = {"Pictures", "png jpg jpeg webp bmp tga gif hdr exr tif tiff dds ktx2", false};
static const file_type sound_files = {"Sounds", "wav ogg flac mp3", false};
static const file_type font_files = {"Fonts", "ttf otf ttc", false};
static const file_type grammar_files = {"Grammars", "json jsonc", false};

const file_type *file_type_for(const char *object_type, const char *key) {
    if (strcmp(key, "font") == 0) return &font_files;
    if (strcmp(key, "file") != 0) return &picture_files;
    if (strcmp(object_type, "tree") == 0) return &grammar_files;
    return strcmp(object_type, "sound") == 0 ? &sound_files : &model_files;
}

static bool is_file_of_type(const char *name, const file_type *type) {
    const char *dot = strrchr(name, '.');
    char suffix[16];
    snprintf(suffix, sizeof suffix, "%s", dot ? dot + 1 : "");
    for (char *letter = suffix; *letter; letter++) *letter = (char)tolower((unsigned char)*letter);
    return is_among(suffix, type->suffixes) || (type->takes_models && dio_is_model_name(name));
}

void browser_open(browser *files, const file_type *type, const char *path) {
    files->type = type;
    files->shows_all = false;
    snprintf(files->name, sizeof files->name, "%s", path + folder_length(path));
    real_folder(path, files->folder);
    if (!*files->folder) real_folder("", files->folder);
    browser_list(files);
}

void browser_close(browser *files) {
    json_object_put(files->entries);
    files->entries = NULL;
}

void browser_list(browser *files) {
    browser_close(files);
    files->entries = json_object_new_array();
    struct dirent **found = NULL;
    const int count = scandir(files->folder, &found, NULL, alphasort);
    for (int folders = 1; folders >= 0; folders--)
        for (int i = 0; i < count; i++) {
            const char *name = found[i]->d_name;
            char path[PATH_SIZE + sizeof found[i]->d_name + 1];
            snprintf(path, sizeof path, "%s%s%s", files->folder, name, folders ? "/" : "");
            if (*name == '.' || (found[i]->d_type != DT_REG && is_folder(path)) != folders) continue;
            if (folders || files->shows_all || is_file_of_type(name, files->type))
                json_object_array_add(files->entries, json_object_new_string(path + strlen(files->folder)));
        }
    for (int i = 0; i < count; i++) free(found[i]);
    free(found);
}

enum { JOINED_SIZE = 2 * PATH_SIZE + 1 };

static void join(const browser *files, const char *name, const char *ending, char path[JOINED_SIZE]) {
    snprintf(path, JOINED_SIZE, "%s%s%s", *name == '/' ? "" : files->folder, name, ending);
}

bool browser_enter(browser *files, const char *name) {
    char path[JOINED_SIZE];
    join(files, name, "/", path);
    if (!is_folder(path)) return false;
    real_folder(path, files->folder);
    browser_list(files);
    return true;
}

void browser_path(const browser *files, char path[PATH_SIZE]) {
    char whole[JOINED_SIZE];
    join(files, files->name, "", whole);
    path_from_here(whole, path);
    if (strncmp(path, "../", 3) == 0) path_from("", whole, path);
}
