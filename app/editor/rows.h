// A row of controls for any key, chosen by what the schema says of it.
#pragma once

#include "editor/relevance.h"
#include "editor/widgets.h"

/// What all rows share.
typedef struct row_memory {
    char draft[WIDGET_TEXT_SIZE]; ///< Of the box that is being typed in.
    setting *browsed;             ///< A key that the user wants to pick a file for, retained. The caller takes it.
} row_memory;

/// A section brings the rows of its keys.
void show_row(const setting *place, row_memory *memory);

// These show only keys that apply. Spaces keep the names in `keys` and `left_out` apart.

void show_keys(const setting *section, const char *keys, row_memory *memory);
/// All that `section`'s schema describes.
void show_rows(const setting *section, const char *left_out, row_memory *memory);
/// The same, with those that are in a group under its heading.
void show_groups(const setting *section, const key_group *groups, const char *left_out, row_memory *memory);
