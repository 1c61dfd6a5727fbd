#include "render/renderer.h"

#include "base/clock.h"
#include "device/gl/gl.h"
#include "device/selection.h"
#include "render/draw/camera_view.h"
#include "render/environment/probes.h"
#include "render/photo/photo.h"
#include "render/picture.h"
#include "render/post/backplate.h"
#include "render/present/caption.h"
#include "render/present/debug_view.h"
#include "render/present/screen.h"
#include "render/surfaces/material_maps.h"

struct renderer {
    device *device;
    workers *workers;
    uploads uploads;
    scene_caches caches;
    probe_set probes;
    picture_targets picture;
    truth_targets truth;
    texture traced, over_backplate, debug_view;
    renderer *on_cpu; ///< Made when one on OpenGL is first asked to trace paths.
    screen screen;    ///< Its device is null unless the renderer is in a window's context.
    render_statistics statistics;
};

static void destroy_screen(screen *screen) {
    if (!screen->device) return;
    device_enter(screen->device);
    screen_free(screen);
    device_destroy(screen->device);
}

renderer *renderer_create(dio_renderer_options options, report *report) {
    screen screen = {.device = options.in_context ? gl_device_borrow(report) : NULL};
    if (options.in_context && !screen.device) return NULL;
    workers *workers = workers_create(options.threads);
    device *device = device_select(options.device, screen.device, workers, report);
    if (!device) {
        destroy_screen(&screen);
        workers_destroy(workers);
        return NULL;
    }
    renderer *made = NEW(renderer);
    made->device = device;
    made->workers = workers;
    made->uploads = (uploads){.device = device, .workers = workers};
    made->screen = screen;
    return made;
}

// It fails for an OpenGL device that a forked child has inherited.
static bool enter(device *device, report *report) {
    device_enter(device);
    if (device_check(device, report)) return true;
    device_leave(device);
    return false;
}

void renderer_destroy(renderer *renderer) {
    if (!renderer || !enter(renderer->device, &(report){0})) return;
    renderer_destroy(renderer->on_cpu);
    uploads_free(&renderer->uploads);
    scene_caches_free(&renderer->caches);
    probes_free(&renderer->probes);
    picture_targets_free(&renderer->picture);
    truth_targets_free(&renderer->truth);
    texture_free(&renderer->traced);
    texture_free(&renderer->over_backplate);
    texture_free(&renderer->debug_view);
    if (renderer->device == renderer->screen.device)
        device_leave(renderer->device);
    else
        device_destroy(renderer->device);
    destroy_screen(&renderer->screen);
    workers_destroy(renderer->workers);
    free(renderer);
}

const device_info *renderer_device(const renderer *renderer) { return device_describe(renderer->device); }

const render_statistics *renderer_statistics(const renderer *renderer) { return &renderer->statistics; }

// Returns `ok`, unless the device has failed.
static bool leave(device *device, bool ok, report *report) {
    ok = device_check(device, ok ? report : &(struct report){0}) && ok;
    device_leave(device);
    return ok;
}

// Everything that views sample.
static bool update_caches(const view_context *context, probe_set *probes, const view *view, float focus,
                          bool for_screen, report *report) {
    ibl *ibl = &context->caches->ibl;
    if (!ibl_update(&context->draw, ibl, report)) return false;
    pass_timer_lap(context->timer, "environment");
    if (!irradiance_volume_update(&context->draw, &ibl->volume, ibl->filtered ? ibl->blurred : NULL, for_screen,
                                  report))
        return false;
    if (ibl->volume.is_on) pass_timer_lap(context->timer, "bake");
    if (!probes_capture_static(context, probes, report)) return false;
    pass_timer_lap(context->timer, "probes");
    shadow_catcher_update(&context->draw, &context->caches->shadow_catcher);
    shadows_update(context, view, focus);
    pass_timer_lap(context->timer, "shadows");
    probes_capture_live(context, probes);
    pass_timer_lap(context->timer, "probes");
    return true;
}

// Paths need no cache but the environment's. What is rasterised over them may.
static bool trace_paths(renderer *renderer, const view_context *context, const render_request *request,
                        const view *view, report *report) {
    const frame *frame = context->draw.frame;
    if (request->is_repeat) return true;
    if (frame_has_strokes(frame)) {
        view_context rasterised = *context;
        rasterised.traced = NULL;
        if (!update_caches(&rasterised, &renderer->probes, view, request->camera.focus, false, report)) return false;
    } else {
        context->caches->ibl.volume.is_on = false;
        if (!ibl_update(&context->draw, &context->caches->ibl, report)) return false;
        if (volumetric_light_applies(frame, view)) shadows_update(context, view, request->camera.focus);
        pass_timer_lap(context->timer, "environment");
    }
    return photo_trace(context, view, request->progress, &renderer->traced, report);
}

static antialias choose_antialias(const draw_context *context, const view *view, bool for_screen) {
    enum { STRETCHED_HEIGHT = 600 }; // Stretching makes jagged edges stand out, and on so few pixels FXAA costs little.
    if (context->quality == quality_at(QUALITY_PHOTO)) // The paths are spread over each pixel already.
        return frame_has_strokes(context->frame) && context->frame->post.antialias != ANTIALIAS_NONE
                   ? ANTIALIAS_SUPERSAMPLE
                   : ANTIALIAS_NONE;
    if (context->frame->post.antialias != ANTIALIAS_AUTO) return context->frame->post.antialias;
    const antialias usual = context->quality->antialias;
    enum { MAX_MSAA_PIXELS = 3840 * 2160 }; // Past that its memory matters more than its speed.
    if (usual == ANTIALIAS_MSAA && view->width * view->height > MAX_MSAA_PIXELS) return ANTIALIAS_SUPERSAMPLE;
    return usual == ANTIALIAS_NONE && for_screen && view->height < STRETCHED_HEIGHT ? ANTIALIAS_FXAA : usual;
}

// Half floats serve for a picture that is tone mapped, unless its exposure shows what lies outside their range.
static texture_format choose_hdr_format(const frame *frame, const render_request *request) {
    const float max_exposure = 64, exposure = frame->post.exposure;
    const bool fits = request->channel == CHANNEL_COLOR && exposure <= max_exposure && exposure >= 1 / max_exposure;
    return fits ? FORMAT_RGBA16F : FORMAT_RGBA32F;
}

static void keep_for_screen(renderer *renderer, const texture *picture, const texture *depth, const frame *frame,
                            const view *view) {
    screen *screen = &renderer->screen;
    if (!screen->device) return;
    const bool is_another = screen->device != renderer->device; // Its failures then show in renderer_present.
    if (is_another) device_enter(screen->device);
    screen_keep(screen, picture, depth, frame, view);
    if (is_another) device_leave(screen->device);
}

static void draw_debug_view(renderer *renderer, const draw_context *context, const render_request *request,
                            const view *view) {
    truth_targets *truth = &renderer->truth;
    ground_truth_draw(context, truth, &renderer->caches.oceans, view, request->wireframe);
    const float focus = request->camera.focus;
    const float mid_grey_depth = focus > 0 ? focus : distance3(view->eye, box_center(context->frame->bounds));
    keep_for_screen(renderer,
                    false_color_draw(context->device, &renderer->debug_view, truth, view, request, mid_grey_depth),
                    request->keeps_depth ? &truth->depth : NULL, context->frame, view);
}

static bool draw_lit(renderer *renderer, const view_context *context, const render_request *request, const view *view,
                     void *pixels, report *report) {
    const frame *frame = context->draw.frame;
    if (context->traced ? !trace_paths(renderer, context, request, view, report)
                        : !update_caches(context, &renderer->probes, view, request->camera.focus, !pixels, report))
        return false;
    const texture *picture =
        picture_draw(context, &renderer->picture, view, choose_antialias(&context->draw, view, !pixels),
                     request->channel == CHANNEL_RADIANCE);
    if (frame->environment.backplate.given && request->channel == CHANNEL_COLOR)
        picture = backplate_draw(&context->draw, &renderer->over_backplate, picture);
    if (!pixels) {
        if (frame->environment.background == BACKGROUND_TRANSPARENT)
            picture = chequerboard_draw(renderer->device, &renderer->debug_view, picture);
        keep_for_screen(renderer, picture, request->keeps_depth ? &renderer->picture.view.depth : NULL, frame, view);
        return true;
    }
    texture_read(picture, pixels);
    if (request->channel == CHANNEL_COLOR) captions_stamp(frame, view, pixels);
    pass_timer_lap(context->timer, "read back");
    return true;
}

// With `truth`, it draws that in the picture's place.
static bool draw_frame(renderer *renderer, const frame *frame, const render_request *request, void *pixels,
                       const truth_outputs *truth, report *report) {
    const device_info *info = renderer_device(renderer);
    if (maxi(request->width, request->height) > info->max_texture_size)
        return FAIL(report, "%dx%d pixels is past the device's limit of %d a side", request->width, request->height,
                    info->max_texture_size);
    const quality *quality = quality_at(request->quality);
    renderer->statistics = (render_statistics){0};
    pass_timer timer = {renderer->device, &renderer->statistics, clock_milliseconds()};
    const view_context context = {
        {renderer->device, renderer->workers, &renderer->uploads, frame, quality, &renderer->statistics},
        &renderer->caches,
        choose_hdr_format(frame, request),
        .timer = request->timed ? &timer : NULL,
        .traced = request->quality == QUALITY_PHOTO ? &renderer->traced : NULL};
    const bool is_lit = request->channel <= CHANNEL_RADIANCE && !request->wireframe;
    view view = camera_view(frame, &request->camera, request->width, request->height);
    view.foliage_detail = quality->foliage_detail;
    view.lod_error = truth || request->full_detail ? 0 : quality->lod_error;
    view.bounces = quality->mirror_bounces;

    if (!enter(renderer->device, report)) return false;
    uploads_sweep(&renderer->uploads);
    material_maps_upload(&renderer->uploads, frame);
    pass_timer_lap(context.timer, "uploads");
    bool ok = true;
    if (truth) {
        ok = ground_truth_render(&context.draw, &renderer->truth, &renderer->caches.oceans, &view, truth, report);
        pass_timer_lap(context.timer, "ground truth");
    } else if (is_lit) {
        ok = draw_lit(renderer, &context, request, &view, pixels, report);
    } else {
        draw_debug_view(renderer, &context.draw, request, &view);
    }
    return leave(renderer->device, ok, report);
}

bool render(renderer *renderer, const frame *frame, const render_request *request, void *pixels, report *report) {
    const bool traces = request->quality == QUALITY_PHOTO;
    if (traces && !pixels) return FAIL(report, "the quality `photo` draws images, and is too slow for a window");
    if (!traces || renderer_device(renderer)->kind == DEVICE_CPU)
        return draw_frame(renderer, frame, request, pixels, NULL, report);
    const dio_renderer_options on_cpu = {"cpu", .threads = workers_thread_count(renderer->workers)};
    if (!renderer->on_cpu) renderer->on_cpu = renderer_create(on_cpu, report);
    if (!renderer->on_cpu || !render(renderer->on_cpu, frame, request, pixels, report)) return false;
    renderer->statistics = renderer->on_cpu->statistics;
    return true;
}

bool render_truth(renderer *renderer, const frame *frame, const render_request *request, const truth_outputs *outputs,
                  report *report) {
    return draw_frame(renderer, frame, request, NULL, outputs, report);
}

bool renderer_set_atlas(renderer *renderer, const void *pixels, int width, int height, report *report) {
    screen *screen = &renderer->screen;
    if (!screen->device) return true; // It will never be shown.
    if (!enter(screen->device, report)) return false;
    screen_set_atlas(screen, pixels, width, height);
    return leave(screen->device, true, report);
}

bool renderer_present(renderer *renderer, int width, int height, const int margins[4], const dio_overlay *overlays,
                      size_t count, report *report) {
    screen *screen = &renderer->screen;
    if (!screen->device) return FAIL(report, "a renderer with a context of its own has no screen");
    if (!enter(screen->device, report)) return false;
    screen_present(screen, width, height, margins, overlays, count);
    return leave(screen->device, true, report);
}

bool renderer_kept_matrices(const renderer *renderer, matrix *world_to_camera, matrix *projection) {
    *world_to_camera = renderer->screen.world_to_camera;
    *projection = renderer->screen.projection;
    return projection->column[0].x != 0;
}
