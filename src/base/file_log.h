// A list of the files that some work opened or tried to open, which tells when that work is out of date.
#pragma once

#include "base/map.h"
#include "base/memory.h"

#include <pthread.h>

typedef struct file_log {
    pthread_mutex_t lock;
    ARRAY(char *) paths; ///< Each once, in the order in which they were first asked for.
    map listed;
    uint64_t stamp; ///< The sum of the files' stamps when they were noted.
} file_log;

file_log *file_log_create(void);
/// Accepts null.
void file_log_destroy(file_log *log);
/// Any thread may call it. A null log notes nothing.
void file_log_note(file_log *log, const char *path);
/// Equal to the log's `stamp` until one of its files changes, comes or goes.
uint64_t file_log_stamp_now(const file_log *log);

/// A hash of the path, and of its file's size and time.
uint64_t file_stamp(const char *path);
