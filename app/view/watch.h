// Notices when a scene's files change on disk.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { WATCH_MOST_FILES = 512 };

/// All zeros watches nothing.
typedef struct watch {
    char *paths[WATCH_MOST_FILES];
    size_t count;
    uint64_t accepted, latest; ///< Stamps of all the files' sizes and times.
    double next_look;
} watch;

/// Watches `input` as it is now, and every file that a text in it names, through any depth of JSON files.
/// It opens none outside the folder `confine`, unless that is null.
void watch_add(watch *watched, const char *input, const char *confine);
/// True once for each change, when the files have stopped changing.
bool watch_changed(watch *watched, double now);
void watch_stop(watch *watched);
