#include "render/bloom.h"

#include "render/renderer.h"

// From the target's pixels to the source's uv. Odd sizes round up, so the ratio is exactly 2 or 1/2.
static float2 uv_for_each_pixel(const gpu_texture *source, float ratio) {
    return f2(ratio / (float)source->spec.width, ratio / (float)source->spec.height);
}

static void resample(renderer *engine, const gpu_texture *source, const gpu_texture *target, float ratio, float share,
                     gpu_blend blend) {
    gpu_begin_pass(engine->gpu, &(gpu_pass){.colors = {target}});
    gpu_set_texture(engine->gpu, "u_source", source, GPU_SMOOTH);
    GPU_SET(engine->gpu, "u_source_scale", uv_for_each_pixel(source, ratio));
    GPU_SET(engine->gpu, "u_source_texel", uv_for_each_pixel(source, ratio > 1 ? 0.75f : 0.5f));
    GPU_SET(engine->gpu, "u_weight", share);
    // The largest level is most of the work, and the steps on either side of it smooth it enough.
    draw_screen(engine, SHADER("bloom"), target == engine->bloom.levels ? "" : "#define TENT\n",
                (gpu_pipeline){.blend = blend});
}

void bloom_draw(renderer *engine, const gpu_texture *radiance) {
    const float wider_share = 0.6f; // Each level keeps the rest, which gives a bright core and a long tail.
    gpu_texture *levels = engine->bloom.levels;
    int count = 0;
    for (const gpu_texture *source = radiance; count == 0 || (count < BLOOM_MAX_LEVELS && source->spec.height > 16);
         source = &levels[count++]) {
        ensure_target(engine, &levels[count], GPU_RGBA32F, (source->spec.width + 1) / 2, (source->spec.height + 1) / 2);
        resample(engine, source, &levels[count], 2, 1, GPU_REPLACE);
    }
    for (int i = count - 2; i >= 0; i--) resample(engine, &levels[i + 1], &levels[i], 0.5f, wider_share, GPU_OVER);
    gpu_set_texture(engine->gpu, "u_bloom", &levels[0], GPU_SMOOTH);
    GPU_SET(engine->gpu, "u_bloom_scale", uv_for_each_pixel(&levels[0], 0.5f));
    end_timed_pass(engine, "bloom");
}

void bloom_targets_free(bloom_targets *targets) {
    for (int i = 0; i < BLOOM_MAX_LEVELS; i++) gpu_texture_free(&targets->levels[i]);
}
