#include "view/watch.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#ifdef __APPLE__
#define st_mtim st_mtimespec
#endif

static const double SECONDS_BETWEEN_LOOKS = 0.15;

static uint64_t stamp_of(const char *path) {
    const uint64_t prime = 1099511628211u;
    struct stat file = {0};
    stat(path, &file);
    const uint64_t facts[] = {file.st_ino, file.st_size, file.st_mtim.tv_sec, file.st_mtim.tv_nsec};
    uint64_t stamp = 0;
    for (size_t i = 0; i < sizeof facts / sizeof *facts; i++) stamp = (stamp ^ facts[i]) * prime;
    return stamp;
}

void watch_add(watch *watched, const char *path) {
    watched_file *files = realloc(watched->files, (watched->count + 1) * sizeof *files);
    if (!files) return;
    watched->files = files;
    files[watched->count] = (watched_file){strdup(path), stamp_of(path), 0};
    if (files[watched->count].path) watched->count++;
}

void watch_add_scene(watch *watched, const dio_scene *scene) {
    for (const char *path; (path = dio_scene_file(scene, watched->known)); watched->known++) watch_add(watched, path);
}

void watch_accept(watch *watched) {
    for (size_t i = 0; i < watched->count; i++) watched->files[i].accepted = stamp_of(watched->files[i].path);
}

bool watch_changed(watch *watched, double now) {
    if (now < watched->next_look) return false;
    watched->next_look = now + SECONDS_BETWEEN_LOOKS;
    bool changed = false, changing = false;
    for (size_t i = 0; i < watched->count; i++) {
        watched_file *file = &watched->files[i];
        const uint64_t stamp = stamp_of(file->path);
        changed |= stamp != file->accepted;
        changing |= stamp != file->latest;
        file->latest = stamp;
    }
    if (!changed || changing) return false;
    for (size_t i = 0; i < watched->count; i++) watched->files[i].accepted = watched->files[i].latest;
    return true;
}

void watch_stop(watch *watched) {
    for (size_t i = 0; i < watched->count; i++) free(watched->files[i].path);
    free(watched->files);
    *watched = (watch){0};
}
