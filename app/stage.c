#include "stage.h"

#include <pthread.h>

double frame_time(const options *chosen, long frame) { return chosen->time + (double)frame / chosen->fps; }

dio_scene *try_load_scene(const options *chosen, dio_progress *on_progress, void *user, dio_error *error) {
    dio_load_options load = {.overrides = (const char *const *)chosen->overrides,
                             .override_count = chosen->override_count,
                             .strict = chosen->strict,
                             .on_warning = print_warning,
                             .user = user};
    dio_scene *scene = dio_scene_load_with_progress(chosen->confine, chosen->input, &load, on_progress, error);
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

static void *create_renderer(void *error) { return dio_renderer_create(error); }

bool stage_open(const options *chosen, stage *opened) {
    dio_error error;
    pthread_t starter;
    bool threaded = pthread_create(&starter, NULL, create_renderer, &error) == 0;
    opened->scene = load_scene(chosen);
    void *renderer = NULL;
    if (threaded) pthread_join(starter, &renderer);
    opened->renderer = threaded ? renderer : create_renderer(&error);
    if (opened->scene && opened->renderer) return true;
    if (opened->scene) fail_with(&error);
    stage_close(opened);
    return false;
}

void stage_close(stage *opened) {
    dio_scene_destroy(opened->scene);
    dio_renderer_destroy(opened->renderer);
}
