// Reading inputs, and writing outputs whole or not at all. Errors start with the path.
#pragma once

#include "base/file_access.h"

/// Paths that start with this name files built into the library, such as "builtin:/worlds/island/scene.json".
#define BUILTIN_PREFIX "builtin:/"

/// A file's bytes, mapped or borrowed. They do not end with a zero.
typedef struct file_data {
    const uint8_t *bytes;
    size_t size;
    bool mapped;
    uint64_t identity; ///< The same for one file under any name. 0 if it is empty or built in.
} file_data;

/// Opens a regular or built-in file. Folders, devices, pipes and whatever `files` does not allow are refused.
bool file_open(const file_access *files, const char *path, file_data *file, report *report);
void file_close(file_data *file);
/// Lets a stretch of a mapped file leave the process's memory. It can still be read, from the system's cache.
void file_evict(const file_data *file, const void *start, size_t size);
/// Whether it is a regular or built-in file.
bool file_exists(const char *path);
/// Whether `file_open` would find it.
bool file_readable(const file_access *files, const char *path);

/// Writes beside `path`, then renames, so a kill or a full disk leaves the old file as it was.
bool file_write(const char *path, const void *bytes, size_t size, report *report);

typedef struct file_contents {
    const char *path;
    const void *bytes;
    size_t size;
} file_contents;

/// file_write for files that belong together: all are written first, and then renamed in order.
bool file_write_together(const file_contents *files, size_t count, report *report);
