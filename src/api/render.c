// Drawing a frame's channels and its labels.
#include "api/api.h"

#include "api/labels.h"
#include "scene/sim/playback.h"

static const double DEFAULT_FPS = 30;

/// One call's work.
typedef struct render_job {
    renderer *renderer;
    dio_scene *scene;
    dio_render_options options;
    render_request request;
    report report;
} render_job;

static bool start_job(render_job *job, dio_renderer *renderer, dio_scene *scene, const dio_render_options *options) {
    *job = (render_job){renderer->core, scene, .options = options ? *options : (dio_render_options){0}};
    report report = scene->usual_report;
    if (!scene_settle(scene->contents, &report)) return FAIL(&job->report, "%s", report.error);
    return api_request(scene->contents, job->options, &job->request, &job->report);
}

static void tell_times(const render_job *job) {
    const render_statistics *statistics = renderer_statistics(job->renderer);
    for (int i = 0; job->options.on_pass && i < statistics->pass_count; i++)
        job->options.on_pass(statistics->passes[i].name, statistics->passes[i].milliseconds, job->options.user);
}

static bool take_targets(render_job *job, const dio_target *targets, size_t count, void *pixels[CHANNEL_COUNT]) {
    const render_request *request = &job->request;
    for (size_t i = 0; i < count; i++) {
        const dio_target *target = &targets[i];
        const size_t needed = (size_t)request->width * request->height * api_pixel_size(target->channel);
        if (needed == 0) return FAIL(&job->report, "targets[%zu]: there is no channel %d", i, (int)target->channel);
        if (pixels[target->channel]) return FAIL(&job->report, "targets[%zu]: an earlier one has its channel", i);
        if (!target->pixels || (uintptr_t)target->pixels % 4 != 0)
            return FAIL(&job->report, "targets[%zu]: its pixels are null, or not aligned to 4 bytes", i);
        if (target->size != needed)
            return FAIL(&job->report, "targets[%zu]: its size is %zu bytes, but %dx%d pixels of its channel take %zu",
                        i, target->size, request->width, request->height, needed);
        pixels[target->channel] = target->pixels;
    }
    return true;
}

static bool capture_next(render_job *job, const scene *later, next_frame *next) {
    dio_render_options options = {.width = job->request.width, .height = job->request.height};
    options.camera = job->options.next_camera ? job->options.next_camera : job->options.camera;
    render_request request;
    if (!api_request(later, options, &request, &job->report)) return false;
    *next = (next_frame){frame_snapshot_take(&later->frame), request.camera};
    return true;
}

static bool look_ahead(render_job *job, next_frame *next) {
    if (job->options.next_scene) return capture_next(job, api_scene(job->options.next_scene), next);
    const double fps = job->options.fps != 0 ? job->options.fps : DEFAULT_FPS, now = dio_scene_time(job->scene);
    if (!(fps > 0 && isfinite(fps))) return FAIL(&job->report, "`fps` must be above 0, not %g", fps);
    scene *contents = job->scene->contents;
    job->report = job->scene->usual_report;
    const bool ok = scene_set_time(contents, now + 1 / fps, &job->report) && capture_next(job, contents, next);
    return scene_set_time(contents, now, ok ? &job->report : &(report){0}) && ok;
}

static bool draw_truth(render_job *job, truth_outputs outputs, char **labels) {
    next_frame next = {0};
    coverage_list coverage = {0};
    outputs.next = &next;
    outputs.coverage = labels ? &coverage : NULL;
    const scene *contents = job->scene->contents;
    const bool ok = (!outputs.pixels[CHANNEL_FLOW] || look_ahead(job, &next)) &&
                    render_truth(job->renderer, &contents->frame, &job->request, &outputs, &job->report);
    if (ok) tell_times(job);
    if (ok && labels) *labels = labels_text(contents, &job->request, job->options.frame, &coverage);
    frame_snapshot_free(&next.surfaces);
    free(coverage.items);
    return ok;
}

static bool draw_targets(render_job *job, const dio_target *targets, size_t count, char **labels) {
    truth_outputs outputs = {0};
    if (!take_targets(job, targets, count, outputs.pixels)) return false;
    size_t lit_count = 0;
    for (render_channel channel = CHANNEL_COLOR; channel <= CHANNEL_RADIANCE; channel++) {
        if (!outputs.pixels[channel]) continue;
        job->request.channel = channel;
        job->request.is_repeat = lit_count > 0;
        if (!render(job->renderer, &job->scene->contents->frame, &job->request, outputs.pixels[channel], &job->report))
            return false;
        tell_times(job);
        lit_count++;
    }
    return (lit_count == count && !labels) || draw_truth(job, outputs, labels);
}

bool dio_render_into(dio_renderer *renderer, dio_scene *scene, const dio_render_options *options,
                     const dio_target *targets, size_t target_count, char **labels, dio_error *error) {
    if (labels) *labels = NULL;
    if (!GIVEN(renderer) || !GIVEN(scene) || (target_count > 0 && !GIVEN(targets))) return false;
    render_job job;
    const bool ok = start_job(&job, renderer, scene, options) && draw_targets(&job, targets, target_count, labels);
    return api_outcome(ok, &job.report, error);
}

// Gives all the images or none.
static bool draw_images(render_job *job, const dio_channel *channels, size_t count, dio_image **images) {
    dio_target targets[CHANNEL_COUNT];
    bool ok = true;
    for (size_t i = 0; i < count; i++) {
        images[i] = ok ? api_image_create(job->request.width, job->request.height, channels[i], &job->report) : NULL;
        targets[i] = dio_image_target(images[i]);
        ok = images[i] != NULL;
    }
    if (ok && draw_targets(job, targets, count, NULL)) return true;
    for (size_t i = 0; i < count; i++) {
        dio_image_destroy(images[i]);
        images[i] = NULL;
    }
    return false;
}

dio_image *dio_render(dio_renderer *renderer, dio_scene *scene, const dio_render_options *options, dio_error *error) {
    if (!GIVEN(renderer) || !GIVEN(scene)) return NULL;
    render_job job;
    dio_image *image = NULL;
    const bool ok = start_job(&job, renderer, scene, options) && draw_images(&job, &job.options.channel, 1, &image);
    api_outcome(ok, &job.report, error);
    return image;
}

bool dio_render_truth(dio_renderer *renderer, dio_scene *scene, const dio_render_options *options, dio_truth *truth,
                      dio_error *error) {
    static const dio_channel channels[] = {DIO_CHANNEL_DEPTH, DIO_CHANNEL_NORMAL, DIO_CHANNEL_ID};
    if (!GIVEN(renderer) || !GIVEN(scene) || !GIVEN(truth)) return false;
    dio_render_options chosen = options ? *options : (dio_render_options){0};
    chosen.channel = DIO_CHANNEL_ID;
    render_job job;
    dio_image *images[COUNT_OF(channels)] = {0};
    const bool ok =
        start_job(&job, renderer, scene, &chosen) && draw_images(&job, channels, COUNT_OF(channels), images);
    *truth = (dio_truth){images[0], images[1], images[2]};
    return api_outcome(ok, &job.report, error);
}
