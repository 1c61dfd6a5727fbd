// What a file dialog shows: a folder, and those of its files that are of the wanted type.
#pragma once

#include "editor/paths.h"
#include "editor/values.h"

typedef struct file_type {
    const char *title;
    const char *suffixes; ///< In lower case, with spaces between them.
    bool takes_models;    ///< As well, in any format that the library reads.
} file_type;

extern const file_type scene_files, export_files, model_files;

/// What a key of an object of that type names. Outside an object the type is empty.
const file_type *file_type_for(const char *object_type, const char *key);

/// All zeros is closed.
typedef struct browser {
    const file_type *type;
    bool shows_all;         ///< Whatever their type.
    char folder[PATH_SIZE]; ///< Absolute, with a slash at its end.
    char name[PATH_SIZE];   ///< As typed. It may be a path.
    json_object *entries;   ///< Names in order: first the folders, which end with a slash.
} browser;

/// Goes to the folder of `path`, or to the current one if there is none such, and takes the rest as the name.
void browser_open(browser *files, const file_type *type, const char *path);
void browser_close(browser *files);
/// Reads the folder again.
void browser_list(browser *files);
/// Goes to the folder that `name` leads to, if it leads to one.
bool browser_enter(browser *files, const char *name);
/// Where the name leads: relative if that is within the current folder.
void browser_path(const browser *files, char path[PATH_SIZE]);
