#include "render/picture.h"

#include "render/distortion.h"
#include "render/renderer.h"

enum { SUPERSAMPLES = 8 };

/// What the pass that tone maps should write.
typedef enum encoding { RADIANCE_AS_IT_IS, LINEAR_PREMULTIPLIED, SRGB_PREMULTIPLIED, SRGB_STRAIGHT } encoding;

static bool is_transparent(const renderer *engine) {
    return engine->frame->environment.background == BACKGROUND_TRANSPARENT;
}

static void begin_screen_pass(renderer *engine, gpu_texture *target, gpu_format format, const gpu_texture *source,
                              gpu_sampler sampler) {
    ensure_target(engine, target, format, source->spec.width, source->spec.height);
    gpu_begin_pass(engine->gpu, &(gpu_pass){.colors = {target}});
    gpu_set_texture(engine->gpu, "u_source", source, sampler);
}

static void develop(renderer *engine, const frame_post *post, encoding written, float weight, gpu_blend blend) {
    text_builder *defines = &engine->scratch_defines;
    defines->count = 0;
    text_append(defines, "#define TONEMAP %d\n", post->tonemap);
    define_if(defines, "TRANSPARENT", is_transparent(engine));
    define_if(defines, "RADIANCE", written == RADIANCE_AS_IT_IS);
    define_if(defines, "ENCODE_SRGB", written >= SRGB_PREMULTIPLIED);
    define_if(defines, "PREMULTIPLY", written != SRGB_STRAIGHT);
    define_if(defines, "BLOOM", post->bloom > 0);
    define_if(defines, "GRADE", post->vignette > 0 || post->saturation != 1);
    define_if(defines, "DITHER", post->dither && written >= SRGB_PREMULTIPLIED);
    GPU_SET(engine->gpu, "u_exposure", post->exposure);
    GPU_SET(engine->gpu, "u_weight", weight);
    GPU_SET(engine->gpu, "u_grade", f3(post->bloom, post->vignette, post->saturation));
    draw_screen(engine, SHADER("develop"), defines->items, (gpu_pipeline){.blend = blend});
    end_timed_pass(engine, "tone map");
}

static const gpu_texture *draw_radiance(renderer *engine, const view *seen) {
    draw_view(engine, seen, &engine->picture.view);
    const gpu_texture *radiance = &engine->picture.view.radiance;
    if (distortion_applies(engine->frame)) radiance = distortion_draw(engine, seen, radiance);
    if (engine->frame->post.bloom > 0) bloom_draw(engine, radiance);
    return radiance;
}

// Whole frames, each shifted within the pixel, are averaged. That needs no more memory than one, at any size.
// Tone mapping comes before the average, or a highlight would swamp its pixel's other samples.
static const gpu_texture *draw_supersampled(renderer *engine, const view *seen, bool linear) {
    picture_targets *targets = &engine->picture;
    const frame_post *post = &engine->frame->post;
    engine->level_bias = -1.25f;
    for (int i = 0; i < SUPERSAMPLES; i++) {
        float2 cell =
            f2((float)i + 0.5f, (float)((3 * i + 2) % SUPERSAMPLES) + 0.5f); // No two share a row or a column.
        view shifted = view_shifted(*seen, sub2(scale2(cell, 1.0f / SUPERSAMPLES), f2(0.5f, 0.5f)));
        GPU_SET(engine->gpu, "u_noise_shift", (float)i / SUPERSAMPLES);
        begin_screen_pass(engine, &targets->developed, GPU_RGBA32F, draw_radiance(engine, &shifted), GPU_EXACT);
        develop(engine, post, linear ? RADIANCE_AS_IT_IS : LINEAR_PREMULTIPLIED, 1.0f / SUPERSAMPLES,
                i ? GPU_ADD : GPU_REPLACE);
    }
    if (linear) return &targets->developed;
    begin_screen_pass(engine, &targets->finished, GPU_RGBA8, &targets->developed, GPU_EXACT);
    develop(engine, &(frame_post){.exposure = 1, .tonemap = TONEMAP_NONE, .saturation = 1, .dither = post->dither},
            SRGB_STRAIGHT, 1, GPU_REPLACE);
    return &targets->finished;
}

static const gpu_texture *smooth_edges(renderer *engine, const gpu_texture *source, bool linear) {
    begin_screen_pass(engine, &engine->picture.finished, linear ? GPU_RGBA32F : GPU_RGBA8, source, GPU_SMOOTH);
    text_builder *defines = &engine->scratch_defines;
    defines->count = 0;
    define_if(defines, "LINEAR", linear);
    gpu_set_texture(engine->gpu, "u_source_texels", source, GPU_EXACT);
    define_if(defines, "TRANSPARENT", is_transparent(engine));
    GPU_SET(engine->gpu, "u_pixel", f2(1.0f / (float)source->spec.width, 1.0f / (float)source->spec.height));
    draw_screen(engine, SHADER("fxaa"), defines->items, (gpu_pipeline){0});
    end_timed_pass(engine, "anti-aliasing");
    return &engine->picture.finished;
}

const gpu_texture *picture_draw(renderer *engine, const view *seen, bool linear) {
    picture_targets *targets = &engine->picture;
    const frame_post *post = &engine->frame->post;
    antialias method = post->antialias == ANTIALIAS_AUTO ? engine->quality->antialias : post->antialias;
    // Stretching makes jagged edges stand out, and on so few pixels smoothing them costs little.
    if (engine->for_screen && post->antialias == ANTIALIAS_AUTO && method == ANTIALIAS_NONE && seen->height < 600)
        method = ANTIALIAS_FXAA;
    if (method == ANTIALIAS_SUPERSAMPLE) return draw_supersampled(engine, seen, linear);
    const gpu_texture *result = draw_radiance(engine, seen);
    if (!linear || post->bloom > 0) {
        begin_screen_pass(engine, &targets->developed, linear ? GPU_RGBA32F : GPU_RGBA8, result, GPU_EXACT);
        develop(engine, post,
                linear                     ? RADIANCE_AS_IT_IS
                : method == ANTIALIAS_FXAA ? SRGB_PREMULTIPLIED
                                           : SRGB_STRAIGHT,
                1, GPU_REPLACE);
        result = &targets->developed;
    }
    return method == ANTIALIAS_FXAA ? smooth_edges(engine, result, linear) : result;
}

void picture_targets_free(picture_targets *targets) {
    view_targets_free(&targets->view);
    gpu_texture_free(&targets->developed);
    gpu_texture_free(&targets->finished);
}
