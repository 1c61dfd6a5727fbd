#include "view/loader.h"

#include "editor/paths.h"
#include "stage.h"
#include "ui/window.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

struct loader {
    pthread_t thread;
    atomic_bool done;
    options chosen;
    double start;
    uint64_t digest;
    load_progress *progress;
    dio_scene *reloaded, *scene;
    dio_error error;
    char input[];
};

static void note_progress(float fraction, void *progress) { *(load_progress *)progress = fraction; }

static void *load(void *argument) {
    loader *job = argument;
    const options *chosen = &job->chosen;
    if (!job->reloaded)
        job->scene = try_load_scene(chosen, note_progress, (void *)job->progress, &job->error);
    else if (dio_scene_reload(job->reloaded, (const char *const *)chosen->overrides, chosen->override_count,
                              &job->error))
        job->scene = job->reloaded;
    job->done = true;
    return NULL;
}

loader *loader_start(const char *input, const options *chosen, dio_scene *reloaded, load_progress *progress) {
    size_t size = strlen(input) + 1;
    loader *job = calloc(1, sizeof *job + size);
    if (!job) return NULL;
    job->chosen =
        strcmp(input, chosen->input) == 0 ? *chosen : (options){.strict = chosen->strict, .confine = chosen->confine};
    job->chosen.input = memcpy(job->input, input, size);
    job->reloaded = reloaded;
    job->progress = progress;
    *progress = 0;
    job->digest = names_scene_file(input) ? file_digest(input) : NO_FILE;
    job->start = window_seconds();
    if (pthread_create(&job->thread, NULL, load, job) == 0) return job;
    free(job);
    return NULL;
}

const char *loader_input(const loader *job) { return job->input; }
uint64_t loader_digest(const loader *job) { return job->digest; }
double loader_seconds(const loader *job) { return window_seconds() - job->start; }
dio_scene *loader_reloaded(const loader *job) { return job->reloaded; }

bool loader_wait(loader *job, double seconds) {
    for (double end = window_seconds() + seconds; !job->done && window_seconds() < end;)
        nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
    return job->done;
}

dio_scene *loader_finish(loader *job, dio_error *error) {
    pthread_join(job->thread, NULL);
    dio_scene *scene = job->scene;
    *error = job->error;
    free(job);
    return scene;
}
