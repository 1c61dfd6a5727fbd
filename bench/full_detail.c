// Times a scene's frames with LOD and without it, and counts the triangles that each submits. Users have no such
// switch. Usage: bench_full_detail SCENE FRAMES SECONDS
#include "api/api.h"
#include "base/clock.h"

#include <stdio.h>

enum { WIDTH = 1280, HEIGHT = 720, MAX_FRAMES = 256 };

static int ascending(const void *a, const void *b) { return *(const double *)a < *(const double *)b ? -1 : 1; }

static double median(double *values, int count) {
    qsort(values, (size_t)count, sizeof *values, ascending);
    return values[count / 2];
}

// Prints a JSON member.
static bool measure(renderer *renderer, dio_scene *scene, int frames, double seconds, bool full_detail,
                    dio_error *error) {
    static uint32_t pixels[WIDTH * HEIGHT];
    double times[MAX_FRAMES], triangles[MAX_FRAMES];
    for (int step = -1; step < frames; step++) { // The first is a warm-up.
        const int frame = maxi(step, 0);
        const double start = clock_milliseconds();
        if (!dio_scene_set_time(scene, seconds * frame / frames, error)) return false;
        report report = {0};
        render_request request;
        bool ok =
            api_request(scene->contents, (dio_render_options){.width = WIDTH, .height = HEIGHT}, &request, &report);
        request.full_detail = full_detail;
        ok = ok && render(renderer, &scene->contents->frame, &request, pixels, &report);
        if (!api_outcome(ok, &report, error)) return false;
        times[frame] = clock_milliseconds() - start;
        triangles[frame] = (double)renderer_statistics(renderer)->triangles;
    }
    printf("\"%s\": {\"median_ms\": %.3f, \"triangles\": %.0f}", full_detail ? "full detail" : "with LOD",
           median(times, frames), median(triangles, frames));
    return true;
}

int main(int count, char **arguments) {
    const long frames = count == 4 ? strtol(arguments[2], NULL, 10) : 0;
    if (frames < 1 || frames > MAX_FRAMES) {
        fputs("Usage: bench_full_detail SCENE FRAMES SECONDS\n", stderr);
        return 2;
    }
    dio_error error;
    dio_scene *scene = dio_scene_load(arguments[1], NULL, &error);
    dio_renderer *renderer = scene ? dio_renderer_create(&error) : NULL;
    bool ok = renderer != NULL;
    for (int full_detail = 0; ok && full_detail < 2; full_detail++) {
        fputs(full_detail ? ", " : "{", stdout);
        ok = measure(renderer->core, scene, (int)frames, strtod(arguments[3], NULL), full_detail, &error);
    }
    fprintf(ok ? stdout : stderr, "%s\n", ok ? "}" : error.message);
    dio_renderer_destroy(renderer);
    dio_scene_destroy(scene);
    return !ok;
}
