// The inputs of a command: files, shipped worlds, the models in folders, and standard input.
#pragma once

#include "messages.h"

#define STANDARD_INPUT "-"

typedef struct input {
    char *path;
    /// Where in `path` the part starts that {path} stands for: after the folder that it was found in, if any.
    size_t own_start;
} input;

/// All zeros is empty.
typedef struct input_list {
    input *items;
    long count, capacity;
    bool has_folder;
} input_list;

/// With `opens_folders`, a folder adds every model and scene.json below it, in order of their paths.
bool inputs_add(input_list *list, const char *word, bool opens_folders, dio_error *error);
void inputs_free(input_list *list);

/// All of standard input, which is read on the first call. The bytes last until the program ends.
const void *standard_input_bytes(size_t *size, dio_error *error);
