// Separate scenes and renderers work in parallel, and a renderer may move between threads.
#include "support/support.h"

#include <diorama/diorama.h>
#include <pthread.h>

typedef struct job {
    float size, depth;
    dio_renderer *renderer; ///< Made by the first thread that needs it.
} job;

static void *measure_cube(void *argument) {
    job *work = argument;
    if (!work->renderer) work->renderer = dio_renderer_create(NULL);
    dio_scene *scene = dio_scene_create("{\"camera\": {\"position\": [0, 0, 9], \"target\": [0, 0, 0]},"
                                        " \"objects\": [{\"type\": \"cube\"}]}",
                                        NULL, NULL);
    dio_scene_set_numbers(scene, "objects.0.size", &work->size, 1, NULL);
    dio_render_options options = {.width = 1, .height = 1, .channel = DIO_CHANNEL_DEPTH};
    dio_image *image = dio_render(work->renderer, scene, &options, NULL);
    work->depth = image ? *(const float *)dio_image_pixels(image) : 0;
    dio_image_destroy(image);
    dio_scene_destroy(scene);
    return NULL;
}

TEST(each_thread_gets_its_own_picture) {
    job jobs[] = {{.size = 2}, {.size = 4}, {.size = 6}};
    pthread_t threads[COUNT_OF(jobs)];
    for (size_t i = 0; i < COUNT_OF(jobs); i++)
        assert_int_equal(pthread_create(&threads[i], NULL, measure_cube, &jobs[i]), 0);
    for (size_t i = 0; i < COUNT_OF(jobs); i++) pthread_join(threads[i], NULL);
    for (job *work = jobs; work < jobs + COUNT_OF(jobs); work++) {
        ASSERT_NEAR(work->depth, 9 - work->size / 2, 1e-4);
        work->size++;
        measure_cube(work);
        ASSERT_NEAR(work->depth, 9 - work->size / 2, 1e-4);
        dio_renderer_destroy(work->renderer);
    }
}

RUN_TESTS(cmocka_unit_test(each_thread_gets_its_own_picture))
