#include "view/loader.h"

#include "commands.h"
#include "view/window.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

struct loader {
    pthread_t thread;
    atomic_bool done;
    options chosen;
    double start;
    dio_scene *scene;
    dio_error error;
    char input[];
};

static void *load(void *argument) {
    loader *job = argument;
    job->scene = try_load_scene(&job->chosen, &job->error);
    job->done = true;
    return NULL;
}

loader *loader_start(const char *input, const options *chosen) {
    size_t size = strlen(input) + 1;
    loader *job = calloc(1, sizeof *job + size);
    if (!job) return NULL;
    job->chosen =
        strcmp(input, chosen->input) == 0 ? *chosen : (options){.strict = chosen->strict, .confine = chosen->confine};
    job->chosen.input = memcpy(job->input, input, size);
    job->start = window_seconds();
    if (pthread_create(&job->thread, NULL, load, job) == 0) return job;
    free(job);
    return NULL;
}

const char *loader_input(const loader *job) { return job->input; }
double loader_seconds(const loader *job) { return window_seconds() - job->start; }
bool loader_is_done(loader *job) { return job->done; }

dio_scene *loader_finish(loader *job, dio_error *error) {
    pthread_join(job->thread, NULL);
    dio_scene *scene = job->scene;
    *error = job->error;
    free(job);
    return scene;
}
