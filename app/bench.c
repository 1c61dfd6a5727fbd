// diorama bench
#include "commands.h"
#include "stage.h"

#include <json.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { DEFAULT_FRAMES = 16, MAX_PASSES = 40 };
/// A quicker pass would print as 0.0.
static const double MIN_LISTED_MILLISECONDS = 0.05;

typedef struct timings {
    double first, median, slowest;
    long frames;
    struct {
        const char *name;
        double total;
    } passes[MAX_PASSES];
    int pass_count;
} timings;

static double now_milliseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static void add_pass(const char *name, double milliseconds, void *user) {
    timings *measured = user;
    int index = 0;
    while (index < measured->pass_count && strcmp(measured->passes[index].name, name) != 0) index++;
    if (index == MAX_PASSES) return;
    if (index == measured->pass_count) measured->passes[measured->pass_count++].name = name;
    measured->passes[index].total += milliseconds;
}

// From moving the scene's clock to having the pixels in memory. With `split`, the passes are timed one by one.
static bool time_frame(const stage *opened, const options *chosen, long frame, timings *split, double *milliseconds,
                       dio_error *error) {
    double start = now_milliseconds();
    if (!dio_scene_set_time(opened->scene, frame_time(chosen, chosen->first_frame + frame), error)) return false;
    if (split) add_pass("scene", now_milliseconds() - start, split);
    dio_render_options request = {.width = chosen->width,
                                  .height = chosen->height,
                                  .quality = chosen->quality,
                                  .on_pass = split ? add_pass : NULL,
                                  .user = split};
    dio_image *image = dio_render(opened->renderer, opened->scene, &request, error);
    bool ok = image != NULL;
    dio_image_destroy(image);
    *milliseconds = now_milliseconds() - start;
    return ok;
}

static int ascending(const void *a, const void *b) { return *(const double *)a < *(const double *)b ? -1 : 1; }

// Waiting after each pass slows a frame, so the split comes from a second run over the same frames.
static bool measure(const stage *opened, const options *chosen, timings *measured, dio_error *error) {
    double *times = calloc((size_t)measured->frames, sizeof *times), unused = 0;
    if (!times) snprintf(error->message, sizeof error->message, "not enough memory for %ld frames", measured->frames);
    bool ok = times && time_frame(opened, chosen, 0, NULL, &measured->first, error);
    for (long i = 0; ok && i < measured->frames; i++) ok = time_frame(opened, chosen, i, NULL, &times[i], error);
    ok = ok && time_frame(opened, chosen, 0, NULL, &unused, error);
    for (long i = 0; ok && i < measured->frames; i++) ok = time_frame(opened, chosen, i, measured, &unused, error);
    if (ok) {
        qsort(times, (size_t)measured->frames, sizeof *times, ascending);
        measured->median = times[measured->frames / 2];
        measured->slowest = times[measured->frames - 1];
    }
    free(times);
    return ok;
}

static void print_json(const timings *measured, const options *chosen, const dio_renderer *renderer) {
    json_object *name = json_object_new_string(dio_renderer_driver(renderer));
    printf("{\"device\": \"%s\", \"driver\": %s, \"size\": [%d, %d], \"frames\": %ld, \"median_ms\": %.3f, "
           "\"slowest_ms\": %.3f, "
           "\"first_ms\": %.3f, \"passes\": {",
           dio_renderer_device(renderer), json_object_to_json_string(name), chosen->width, chosen->height,
           measured->frames, measured->median, measured->slowest, measured->first);
    json_object_put(name);
    for (int i = 0; i < measured->pass_count; i++)
        printf("%s\"%s\": %.3f", i ? ", " : "", measured->passes[i].name,
               measured->passes[i].total / (double)measured->frames);
    puts("}}");
}

static void print_table(const timings *measured, const options *chosen, const dio_renderer *renderer) {
    printf("%ld frames at %dx%d on %s\n", measured->frames, chosen->width, chosen->height,
           dio_renderer_driver(renderer));
    printf("median   %8.1f ms\nslowest  %8.1f ms\nfirst    %8.1f ms\nmean by pass:\n", measured->median,
           measured->slowest, measured->first);
    for (int i = 0; i < measured->pass_count; i++) {
        double mean = measured->passes[i].total / (double)measured->frames;
        if (mean >= MIN_LISTED_MILLISECONDS) printf("  %-18s %6.1f ms\n", measured->passes[i].name, mean);
    }
}

int command_bench(const options *chosen) {
    stage opened;
    if (!stage_open(chosen, &opened)) return EXIT_FAILED;
    timings measured = {.frames = chosen->has_frames ? chosen->end_frame - chosen->first_frame : DEFAULT_FRAMES};
    dio_error error;
    bool ok = measure(&opened, chosen, &measured, &error);
    if (ok) (chosen->json ? print_json : print_table)(&measured, chosen, opened.renderer);
    stage_close(&opened);
    return ok ? EXIT_DONE : fail_with(&error);
}
