#include "render/renderer.h"

#include "base/clock.h"
#include "render/camera_view.h"
#include "render/caption.h"
#include "render/material_maps.h"

#include <string.h>

void define_if(text_builder *defines, const char *name, bool condition) {
    if (condition) {
        text_append(defines, "#define %s\n", name);
    } else {
        RESERVE(*defines, 1)[defines->count] = '\0'; // The list may have just been emptied.
    }
}

void ensure_target(renderer *engine, gpu_texture *target, gpu_format format, int width, int height) {
    gpu_texture_ensure(engine->gpu, target, (gpu_texture_spec){.format = format, .width = width, .height = height});
}

void draw_screen(renderer *engine, const char *shader, const char *defines, gpu_pipeline pipeline) {
    pipeline.program = gpu_program_get(engine->gpu, shader, defines);
    gpu_draw_screen(engine->gpu, &pipeline);
}

void draw_over_box(renderer *engine, const view *seen, box3 box, const char *shader, const char *defines,
                   gpu_blend blend) {
    if (!view_sees(seen, box)) return;
    GPU_SET(engine->gpu, "u_area", view_area_of(seen, box));
    gpu_draw(engine->gpu, &(gpu_pipeline){gpu_program_get(engine->gpu, shader, defines), .blend = blend},
             &(gpu_geometry){.count = 6});
}

gpu_sampler renderer_map_sampler(const renderer *engine, bool shows_levels) {
    bool trilinear = !gpu_describe(engine->gpu)->software ||
                     (shows_levels ? engine->quality->trilinear_colors : engine->quality->trilinear_always);
    return (gpu_sampler){trilinear ? GPU_TRILINEAR : GPU_BILINEAR_MIP, GPU_REPEAT, GPU_REPEAT,
                         .level_bias = engine->level_bias};
}

void end_timed_pass(renderer *engine, const char *name) {
    if (!engine->timed) return;
    gpu_finish(engine->gpu);
    render_statistics *statistics = &engine->statistics;
    int index = 0;
    while (index < statistics->pass_count && strcmp(statistics->passes[index].name, name) != 0) index++;
    if (index == MAX_TIMED_PASSES) return;
    statistics->pass_count = maxi(statistics->pass_count, index + 1);
    double now = clock_milliseconds();
    statistics->passes[index].name = name;
    statistics->passes[index].milliseconds += now - engine->pass_start;
    engine->pass_start = now;
}

renderer *renderer_create(bool borrow, report *out) {
    gpu *device = borrow ? gpu_borrow(out) : gpu_create(out);
    if (!device) return NULL;
    renderer *engine = NEW(renderer);
    engine->gpu = engine->uploads.gpu = device;
    engine->workers = engine->uploads.workers = workers_create(0);
    return engine;
}

void renderer_destroy(renderer *engine) {
    if (!engine) return;
    gpu_enter(engine->gpu);
    uploads_free(&engine->uploads);
    surroundings_free(&engine->surroundings);
    sun_shadows_free(&engine->sun_shadows);
    gpu_texture_free(&engine->lamp_shadows.maps);
    ground_shadow_free(&engine->ground_shadow);
    lamps_free(&engine->lamps);
    picture_targets_free(&engine->picture);
    truth_targets_free(&engine->truth);
    screen_targets_free(&engine->screen);
    overlay_resources_free(&engine->overlay);
    probes_free(&engine->probes);
    water_resources_free(&engine->water);
    sprite_resources_free(&engine->sprites);
    occlusion_targets_free(&engine->occlusion);
    bloom_targets_free(&engine->bloom);
    depth_tiles_free(&engine->depth_tiles);
    beam_targets_free(&engine->beams);
    distortion_targets_free(&engine->distortion);
    gpu_buffer_free(&engine->instances);
    gpu_destroy(engine->gpu);
    workers_destroy(engine->workers);
    draw_list_free(&engine->scratch_list);
    free(engine->frame_defines.items);
    free(engine->lighting_defines.items);
    free(engine->scratch_defines.items);
    free(engine);
}

const char *renderer_driver(const renderer *engine) { return gpu_describe(engine->gpu)->name; }

const render_statistics *renderer_statistics(const renderer *engine) { return &engine->statistics; }

static void bind_wind(renderer *engine) {
    const float strong_breeze = 8;
    const frame *contents = engine->frame;
    float2 wind = scale2(contents->wind, contents->calm ? 0 : 1 / maxf(strong_breeze, length2(contents->wind) / 1.5f));
    // The shaders' frequencies are multiples of 0.1, so they all come round together.
    GPU_SET(engine->gpu, "u_wind", f3(wind.x, wind.y, contents->calm ? 0 : (float)fmod(contents->time, 2000 * M_PI)));
}

void prepare_light(renderer *engine, const view *seen, float focus) {
    text_builder *defines = &engine->frame_defines;
    defines->count = 0;
    bind_wind(engine);
    sun_shadows_update(engine, seen, focus);
    lamp_shadows_update(engine, seen);
    surroundings_bind(engine, defines);
    suns_define(engine, defines);
    lamps_define(engine, defines);
}

// Everything that views sample is drawn first: sampling what is still queued makes the software driver wait for it all.
static bool prepare_frame(renderer *engine, const view *seen, float focus, report *out) {
    if (!surroundings_update(engine, out)) return false;
    end_timed_pass(engine, "environment");
    if (!probes_capture_still(engine, out)) return false;
    end_timed_pass(engine, "probes");
    ground_shadow_update(engine);
    prepare_light(engine, seen, focus);
    end_timed_pass(engine, "shadows");
    if (!probes_capture_live(engine, out)) return false;
    end_timed_pass(engine, "probes");
    return true;
}

static bool draw_request(renderer *engine, const render_request *request, void *pixels, report *out) {
    uploads_sweep(&engine->uploads);
    material_maps_upload(engine);
    end_timed_pass(engine, "uploads");
    view seen = camera_view(engine->frame, &request->camera, request->width, request->height);
    seen.crowd_detail = engine->quality->crowd_detail;
    bind_wind(engine);
    bool is_truth = request->channel != CHANNEL_COLOR && request->channel != CHANNEL_RADIANCE;
    if (is_truth && pixels) return truth_draw(engine, &seen, request->channel, pixels, out);
    seen.detail_error = engine->quality->detail_error;
    if (is_truth || request->wireframe) {
        screen_keep_geometry(engine, &seen, request);
        return true;
    }
    seen.bounces = engine->quality->mirror_bounces;
    if (!prepare_frame(engine, &seen, request->camera.focus, out)) return false;
    const gpu_texture *picture = picture_draw(engine, &seen, request->channel == CHANNEL_RADIANCE);
    if (!pixels) {
        screen_keep_picture(engine, picture);
        return true;
    }
    if (!gpu_check(engine->gpu, out)) return false;
    gpu_texture_read(engine->gpu, picture, pixels);
    if (request->channel == CHANNEL_COLOR) caption_stamp(engine->frame->caption, pixels, seen.width, seen.height);
    end_timed_pass(engine, "read back");
    return true;
}

bool render(renderer *engine, const frame *contents, const render_request *request, void *pixels, report *out) {
    int largest = gpu_describe(engine->gpu)->largest_texture;
    if (maxi(request->width, request->height) > largest)
        return FAIL(out, "%dx%d pixels is past this OpenGL driver's limit of %d a side", request->width,
                    request->height, largest);
    engine->frame = contents;
    engine->quality = quality_at(request->quality);
    engine->level_bias = 0;
    engine->statistics = (render_statistics){0};
    engine->timed = request->timed;
    engine->for_screen = !pixels;
    engine->pass_start = clock_milliseconds();
    gpu_enter(engine->gpu);
    GPU_SET(engine->gpu, "u_noise_shift", 0.0f);
    bool ok = draw_request(engine, request, pixels, out) && gpu_check(engine->gpu, out);
    gpu_leave(engine->gpu);
    return ok;
}
