// Output names with {name}, {frame} or {frame:N} in them.
#pragma once

#include <diorama/diorama.h>
#include <limits.h>

typedef struct file_name {
    char text[PATH_MAX + 1]; ///< What does not fit is cut to a length that the system still refuses.
} file_name;

bool name_has_frame(const char *pattern);
/// {name} becomes the input's file name, less its suffix.
file_name name_for(const char *pattern, const char *input, long frame);

/// From the last dot on, or empty.
const char *name_suffix(const char *name);

/// Checks that the folder before the first placeholder can be written to.
bool name_check_folder(const char *pattern, dio_error *error);
/// Makes the folders after that one, for a name that the pattern gave. A failure shows when the file is written.
void name_make_folders(const char *pattern, const char *name);
