#include "base/file_log.h"

#include "base/hash.h"

#include <sys/stat.h>

file_log *file_log_create(void) {
    file_log *log = NEW(file_log);
    pthread_mutex_init(&log->lock, NULL);
    return log;
}

void file_log_destroy(file_log *log) {
    if (!log) return;
    map_free(&log->listed, free);
    free(log->paths.items);
    pthread_mutex_destroy(&log->lock);
    free(log);
}

void file_log_note(file_log *log, const char *path) {
    if (!log) return;
    const uint64_t key = hash_text(0, path);
    pthread_mutex_lock(&log->lock);
    if (!map_get(&log->listed, key)) {
        PUSH(log->paths, map_add(&log->listed, key, copy_text(path)));
        log->stamp += file_stamp(path); // A sum, since threads come in any order.
    }
    pthread_mutex_unlock(&log->lock);
}

uint64_t file_log_stamp_now(const file_log *log) {
    uint64_t stamp = 0;
    EACH(path, log->paths) stamp += file_stamp(*path);
    return stamp;
}

uint64_t file_stamp(const char *path) {
    const uint64_t name = hash_text(0, path);
    struct stat file;
    if (stat(path, &file) != 0) return name;
#ifdef __APPLE__
    struct timespec changed = file.st_mtimespec;
#else
    struct timespec changed = file.st_mtim;
#endif
    return hash_mix(hash_mix(hash_mix(name, (uint64_t)file.st_size), (uint64_t)changed.tv_sec),
                    (uint64_t)changed.tv_nsec);
}
