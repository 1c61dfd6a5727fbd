#include "stage.h"

#include <pthread.h>
#include <string.h>

double frame_time(const options *chosen, long frame) { return chosen->time + (double)frame / chosen->fps; }

static dio_scene *load_standard_input(const char *folder, const dio_load_options *load, dio_error *error) {
    size_t size = 0;
    const void *bytes = standard_input_bytes(&size, error);
    return bytes ? dio_scene_load_bytes(folder, bytes, size, load, error) : NULL;
}

dio_scene *try_load_scene(const options *chosen, dio_progress *on_progress, void *user, dio_error *error) {
    dio_load_options load = {.overrides = (const char *const *)chosen->overrides,
                             .override_count = chosen->override_count,
                             .strict = chosen->strict,
                             .on_warning = chosen->has_warned ? NULL : print_warning,
                             .user = user};
    dio_scene *scene = strcmp(chosen->input, STANDARD_INPUT) == 0
                           ? load_standard_input(chosen->confine, &load, error)
                           : dio_scene_load_with_progress(chosen->confine, chosen->input, &load, on_progress, error);
    if (scene && (!chosen->inputs || dio_scene_load_inputs(scene, chosen->inputs, error))) return scene;
    dio_scene_destroy(scene);
    return NULL;
}

dio_scene *load_scene(const options *chosen) {
    dio_error error;
    dio_scene *scene = try_load_scene(chosen, NULL, NULL, &error);
    if (!scene) fail_with(&error);
    return scene;
}

typedef struct renderer_start {
    const dio_renderer_options *options;
    dio_error error;
} renderer_start;

static void *create_renderer(void *argument) {
    renderer_start *start = argument;
    return dio_renderer_create_with(start->options, &start->error);
}

bool stage_open(const options *chosen, stage *opened) {
    renderer_start start = {.options = &chosen->renderer};
    pthread_t starter;
    bool threaded = pthread_create(&starter, NULL, create_renderer, &start) == 0;
    opened->scene = load_scene(chosen);
    void *renderer = NULL;
    if (threaded) pthread_join(starter, &renderer);
    opened->renderer = threaded ? renderer : create_renderer(&start);
    if (opened->scene && opened->renderer) return true;
    if (opened->scene) fail_with(&start.error);
    stage_close(opened);
    return false;
}

void stage_close(stage *opened) {
    dio_scene_destroy(opened->scene);
    dio_renderer_destroy(opened->renderer);
}
