// Changing the value at a place in the document.
#pragma once

#include "editor/setting.h"

/// Takes over `value`. Null takes the key or the entry away. What is done to the active object is done to all that are
/// selected and have a use for it, though only to those numbers of a vector that differ.
bool setting_change(const setting *place, json_object *value);
/// Makes it name the file at `path`, which counts from the current folder.
bool setting_change_file(const setting *place, const char *path);
