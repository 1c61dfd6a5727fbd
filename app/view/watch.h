// Notices when a scene's files change on disk.
#pragma once

#include <diorama/diorama.h>

typedef struct watched_file {
    char *path;
    uint64_t accepted, latest; ///< Stamps of its size and time.
} watched_file;

/// All zeros watches nothing.
typedef struct watch {
    watched_file *files;
    size_t count;
    size_t known; ///< How many of the scene's own list have been added.
    double next_look;
} watch;

/// Watches the file for changes from now on.
void watch_add(watch *watched, const char *path);
/// The same for those of the scene's files that are new since the last call.
void watch_add_scene(watch *watched, const dio_scene *scene);
/// Takes all the files as they are now for unchanged.
void watch_accept(watch *watched);
/// True once for each change, when the files have stopped changing.
bool watch_changed(watch *watched, double now);
void watch_stop(watch *watched);
