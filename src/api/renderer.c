#include "api/api.h"

#include <string.h>

static dio_renderer *create(bool borrow, dio_error *error) {
    report report = {0};
    dio_renderer made = {renderer_create(borrow, &report)};
    return api_outcome(made.core != NULL, &report, error) ? copy_bytes(&made, sizeof made) : NULL;
}

dio_renderer *dio_renderer_create(dio_error *error) { return create(false, error); }

dio_renderer *dio_renderer_create_in_context(dio_error *error) { return create(true, error); }

void dio_renderer_destroy(dio_renderer *renderer) {
    if (renderer) renderer_destroy(renderer->core);
    free(renderer);
}

const char *dio_renderer_driver(const dio_renderer *renderer) {
    return renderer ? renderer_device(renderer->core)->name : NULL;
}

static bool use_camera(const dio_camera *given, camera *camera, report *report) {
    memcpy(&camera->pose, given->pose, sizeof camera->pose);
    float sum = given->orthographic + given->focus;
    for (size_t i = 0; i < COUNT_OF(given->pose); i++) sum += given->pose[i];
    const float4 *axes = camera->pose.column;
    bool is_rigid = fabsf(dot3(cross3(axes[0].xyz, axes[1].xyz), axes[2].xyz) - 1) < 0.01f;
    if (!isfinite(sum) || !is_rigid || !(given->orthographic > 0 || (given->fov > 0 && given->fov < 180)))
        return FAIL(report, "the camera needs a pose with no scale, and a field of view or an orthographic height");
    camera->fov = radians(given->fov);
    camera->orthographic = maxf(given->orthographic, 0);
    camera->focus = maxf(given->focus, 0);
    return true;
}

bool api_request(const scene *scene, dio_render_options options, render_request *request, report *report) {
    static const quality_level levels[] = {
        [DIO_QUALITY_LOW] = QUALITY_LOW, [DIO_QUALITY_MEDIUM] = QUALITY_MEDIUM, [DIO_QUALITY_HIGH] = QUALITY_HIGH};
    if ((unsigned)options.quality > DIO_QUALITY_HIGH || (unsigned)options.channel > DIO_CHANNEL_ID)
        return FAIL(report, "the render options name no known quality or channel");
    bool sized = options.width != 0 || options.height != 0;
    *request = (render_request){.width = sized ? options.width : 1280,
                                .height = sized ? options.height : 720,
                                .quality = levels[options.quality],
                                .channel = (render_channel)options.channel,
                                .timed = options.on_pass != NULL};
    if (!api_check_size(request->width, request->height, report)) return false;
    request->camera = scene_camera(scene, (float)request->width / (float)request->height);
    return !options.camera || use_camera(options.camera, &request->camera, report);
}

static dio_image *draw(renderer *renderer, const scene *scene, dio_render_options options, report *report) {
    render_request request;
    if (!api_request(scene, options, &request, report)) return NULL;
    dio_image *picture = api_image_create(request.width, request.height, options.channel, report);
    if (picture && render(renderer, &scene->frame, &request, (void *)picture->raster.pixels, report)) return picture;
    dio_image_destroy(picture);
    return NULL;
}

dio_image *dio_render(dio_renderer *renderer, dio_scene *scene, const dio_render_options *options, dio_error *error) {
    if (!GIVEN(renderer) || !GIVEN(scene)) return NULL;
    dio_render_options chosen = options ? *options : (dio_render_options){0};
    report report = {0};
    dio_image *picture = draw(renderer->core, scene->contents, chosen, &report);
    const render_statistics *statistics = renderer_statistics(renderer->core);
    for (int i = 0; picture && chosen.on_pass && i < statistics->pass_count; i++)
        chosen.on_pass(statistics->passes[i].name, statistics->passes[i].milliseconds, chosen.user);
    api_outcome(picture != NULL, &report, error);
    return picture;
}

bool dio_render_truth(dio_renderer *renderer, dio_scene *scene, const dio_render_options *options, dio_truth *truth,
                      dio_error *error) {
    if (!GIVEN(renderer) || !GIVEN(scene) || !GIVEN(truth)) return false;
    dio_render_options chosen = options ? *options : (dio_render_options){0};
    chosen.channel = DIO_CHANNEL_ID;
    *truth = (dio_truth){0};
    dio_truth made = {.id = dio_render(renderer, scene, &chosen, error)};
    if (!made.id) return false;
    report report = {0};
    made.depth = api_image_create(made.id->raster.width, made.id->raster.height, DIO_CHANNEL_DEPTH, &report);
    made.normal = api_image_create(made.id->raster.width, made.id->raster.height, DIO_CHANNEL_NORMAL, &report);
    if (made.depth && made.normal &&
        renderer_read_truth(renderer->core, (float *)made.depth->raster.pixels, (float3 *)made.normal->raster.pixels,
                            &report)) {
        *truth = made;
        return true;
    }
    dio_image_destroy(made.depth);
    dio_image_destroy(made.normal);
    dio_image_destroy(made.id);
    return api_outcome(false, &report, error);
}
