// The file names in a document that goes to another folder. A file name is known by its key and not by having been
// read, since some are read only later, as when a key binding sets one.
#pragma once

#include "base/file.h"
#include "base/json.h"
#include "base/memory.h"

typedef struct file_names {
    const file_access *files;
    char *real_folder, *real_path; ///< Of the output. The latter is null for a new file, and both for none.
    ARRAY(const char *) keys;
    bool names_output; ///< The document needs the file that it would replace.
} file_names;

/// Names become absolute if `output` is null, or if its folder does not exist.
file_names file_names_start(const file_access *files, const char *output);
void file_names_free(file_names *names);

/// `key` may be a whole path, as -D takes it.
bool is_file_key(const file_names *names, const char *key);
/// What names the same file from the output's folder, to be freed. Null if the text can stay, or names no file.
char *moved_file_name(file_names *names, const char *written_in, json_object *value);
