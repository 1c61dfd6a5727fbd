#include "render/distortion.h"

#include "render/renderer.h"

enum { MAX_WAVES = 3 };

static bool blurs(const frame *contents) {
    return contents->post.motion_blur * length3(contents->motion.velocity) > 0.5f;
}

bool distortion_applies(const frame *contents) { return blurs(contents) || contents->shock_waves.count > 0; }

static void draw_streaks(renderer *engine, const view *seen, const gpu_texture *source, gpu_texture *target,
                         bool first) {
    text_builder *defines = &engine->scratch_defines;
    defines->count = 0;
    text_append(defines, "#define TAPS %d\n", engine->quality->blur_taps);
    define_if(defines, "ORTHOGRAPHIC", seen->orthographic);
    define_if(defines, "FIRST", first);
    ensure_target(engine, target, GPU_RGBA32F, (seen->width + 1) / 2, (seen->height + 1) / 2);
    gpu_begin_pass(engine->gpu, &(gpu_pass){.colors = {target}});
    gpu_set_texture(engine->gpu, "u_source", source, first ? GPU_SMOOTH : GPU_EXACT);
    draw_screen(engine, SHADER("streak"), defines->items, (gpu_pipeline){0});
}

const gpu_texture *distortion_draw(renderer *engine, const view *seen, const gpu_texture *radiance) {
    const float frame_time = 1.0f / 30; // `motion_blur` is the share of this for which the shutter is open.
    const frame *contents = engine->frame;
    gpu *device = engine->gpu;
    float4 waves[MAX_WAVES] = {0}, strengths = {0};
    size_t count = contents->shock_waves.count < MAX_WAVES ? contents->shock_waves.count : MAX_WAVES;
    for (size_t i = 0; i < count; i++) { // The newest.
        const frame_shock_wave *wave = &contents->shock_waves.items[contents->shock_waves.count - 1 - i];
        waves[i] = with_w(sub3(wave->center, seen->eye), wave->radius);
        strengths.at[i] = wave->strength;
    }
    gpu_set(device, "u_waves", waves, sizeof waves);
    GPU_SET(device, "u_wave_strengths", strengths);
    GPU_SET(device, "u_travel", scale3(contents->motion.velocity, contents->post.motion_blur * frame_time));
    GPU_SET(device, "u_sharp_center", sub3(box_center(contents->motion.sharp), seen->eye));
    GPU_SET(device, "u_sharp_reach", scale3(box_size(contents->motion.sharp), 0.5f));
    distortion_targets *targets = &engine->distortion;
    if (blurs(contents)) {
        draw_streaks(engine, seen, radiance, &targets->short_streaks, true);
        draw_streaks(engine, seen, &targets->short_streaks, &targets->streaks, false);
        gpu_set_texture(device, "u_streaks", &targets->streaks, GPU_SMOOTH);
    }
    text_builder *defines = &engine->scratch_defines;
    defines->count = 0;
    define_if(defines, "ORTHOGRAPHIC", seen->orthographic);
    define_if(defines, "WAVES", count > 0);
    define_if(defines, "STREAKS", blurs(contents));
    ensure_target(engine, &targets->picture, GPU_RGBA32F, seen->width, seen->height);
    gpu_begin_pass(device, &(gpu_pass){.colors = {&targets->picture}});
    gpu_set_texture(device, "u_source", radiance, count > 0 ? GPU_SMOOTH : GPU_EXACT);
    draw_screen(engine, SHADER("distortion"), defines->items, (gpu_pipeline){0});
    end_timed_pass(engine, "distortion");
    return &targets->picture;
}

void distortion_targets_free(distortion_targets *targets) {
    gpu_texture_free(&targets->short_streaks);
    gpu_texture_free(&targets->streaks);
    gpu_texture_free(&targets->picture);
}
