#include "api/api.h"

#include <string.h>

dio_renderer *dio_renderer_create_with(const dio_renderer_options *options, dio_error *error) {
    const dio_renderer_options chosen = options ? *options : (dio_renderer_options){0};
    report report = {0};
    if (chosen.threads < 0) report_error(&report, "the number of threads is %d, but must be 0 or more", chosen.threads);
    dio_renderer made = {.core = chosen.threads < 0 ? NULL : renderer_create(chosen, &report)};
    return api_outcome(made.core != NULL, &report, error) ? copy_bytes(&made, sizeof made) : NULL;
}

dio_renderer *dio_renderer_create(dio_error *error) { return dio_renderer_create_with(NULL, error); }

dio_renderer *dio_renderer_create_in_context(dio_error *error) {
    return dio_renderer_create_with(&(dio_renderer_options){.in_context = true}, error);
}

const char *dio_renderer_device(const dio_renderer *renderer) {
    return !renderer ? NULL : renderer_device(renderer->core)->kind == DEVICE_CPU ? "cpu" : "gl";
}

void dio_renderer_destroy(dio_renderer *renderer) {
    if (renderer) renderer_destroy(renderer->core);
    free(renderer);
}

const char *dio_renderer_driver(const dio_renderer *renderer) {
    return renderer ? renderer_device(renderer->core)->name : NULL;
}

static bool check_intrinsics(const dio_intrinsics *k, report *report) {
    const bool is_absent = k->width == 0 && k->height == 0 && k->fx == 0 && k->fy == 0 && k->cx == 0 && k->cy == 0;
    const float largest = 1e9f, shortest = 1e-3f;
    const bool is_valid = k->width > 0 && k->height > 0 && k->fx >= shortest && k->fy >= shortest &&
                          k->fx + k->fy + fabsf(k->cx) + fabsf(k->cy) <= largest;
    return is_absent || is_valid ||
           FAIL(report, "the camera's intrinsics need fx, fy, width and height above 0, and finite values");
}

// The scene's camera gives the near and far limits.
static bool choose_camera(const scene *scene, const dio_camera *given, const render_request *request, camera *camera,
                          report *report) {
    *camera = scene_camera(scene, (float)request->width / (float)request->height);
    if (!given) return true;
    const dio_intrinsics *k = &given->intrinsics;
    if (!check_intrinsics(k, report)) return false;
    memcpy(&camera->pose, given->pose, sizeof camera->pose);
    float sum = given->orthographic + given->focus;
    for (size_t i = 0; i < COUNT_OF(given->pose); i++) sum += given->pose[i];
    const float4 *axes = camera->pose.column;
    const bool is_rigid = fabsf(dot3(cross3(axes[0].xyz, axes[1].xyz), axes[2].xyz) - 1) < 0.01f;
    const bool has_lens = k->width > 0 || given->orthographic > 0 || (given->fov > 0 && given->fov < 180);
    if (!isfinite(sum) || !is_rigid || !has_lens)
        return FAIL(report, "the camera needs a pose with no scale, and a field of view or an orthographic height");
    camera->fov = radians(given->fov);
    camera->orthographic = maxf(given->orthographic, 0);
    camera->focus = maxf(given->focus, 0);
    camera->intrinsics = (camera_intrinsics){0};
    camera_set_intrinsics(camera, (camera_intrinsics){k->fx, k->fy, k->cx, k->cy, k->width, k->height});
    return true;
}

static void choose_size(const scene *scene, dio_render_options *options) {
    if (options->width != 0 || options->height != 0) return;
    const camera_intrinsics own = camera_given_intrinsics(scene->camera.values);
    const int width = options->camera ? options->camera->intrinsics.width : own.width;
    const int height = options->camera ? options->camera->intrinsics.height : own.height;
    options->width = width != 0 ? width : 1280;
    options->height = width != 0 ? height : 720;
}

bool api_request(const scene *scene, dio_render_options options, render_request *request, report *report) {
    static const quality_level levels[] = {[DIO_QUALITY_LOW] = QUALITY_LOW,
                                           [DIO_QUALITY_MEDIUM] = QUALITY_MEDIUM,
                                           [DIO_QUALITY_HIGH] = QUALITY_HIGH,
                                           [DIO_QUALITY_PHOTO] = QUALITY_PHOTO};
    if ((unsigned)options.quality >= COUNT_OF(levels) || api_pixel_size(options.channel) == 0)
        return FAIL(report, "the render options name no known quality or channel");
    choose_size(scene, &options);
    *request = (render_request){.width = options.width,
                                .height = options.height,
                                .quality = levels[options.quality],
                                .channel = (render_channel)options.channel,
                                .timed = options.on_pass != NULL,
                                .progress = {options.on_progress, options.user}};
    return api_check_size(request->width, request->height, report) &&
           choose_camera(scene, options.camera, request, &request->camera, report);
}
