// Output names, and the placeholders in them.
#pragma once

#include "inputs.h"

#include <limits.h>

typedef struct file_name {
    char text[PATH_MAX + 1]; ///< What does not fit is cut to a length that the system still refuses.
} file_name;

/// `counter` is "frame" or "view", which may be padded, as in {frame:4}.
bool name_has_counter(const char *pattern, const char *counter);
/// Fills in those two, and the parts of the input's path: {name}, {suffix}, {folder} and {path}.
file_name name_for(const char *pattern, const input *source, long frame, long view);

/// From the last dot on, or empty.
const char *name_suffix(const char *name);
/// Whether it is "-", or a format and that, as in "webp:-".
bool name_is_standard_output(const char *name);
/// A name whose suffix says what to write: its own, or one that stands for standard output.
file_name name_with_format(const char *name, const char *usual_format);

/// Checks that the folder before the first placeholder can be written to.
bool name_check_folder(const char *pattern, dio_error *error);
/// Makes the folders after that one, for a name that the pattern gave. A failure shows when the file is written.
void name_make_folders(const char *pattern, const char *name);
