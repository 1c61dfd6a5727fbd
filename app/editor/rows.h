// A row of controls for any key, chosen by what the schema says of it.
#pragma once

#include "editor/setting.h"

/// `draft` is the text boxes' shared memory, of WIDGET_TEXT_SIZE. A section brings the rows of its keys.
void show_row(const setting *place, char *draft);
/// A row for each key that `section`'s schema describes, but for those in `left_out`, which ends with null or is null.
void show_rows(const setting *section, const char *const *left_out, char *draft);
