// The worlds and presets, which cmake/embed.cmake turns into a table at build time.
#pragma once

#include <stddef.h>

typedef struct builtin_file {
    const char *path; ///< From the root of the source tree.
    const char *text; ///< Ends with a zero that `size` leaves out.
    size_t size;
} builtin_file;

/// Ends with a null path.
extern const builtin_file builtin_files[];

const builtin_file *builtin_file_find(const char *path);
