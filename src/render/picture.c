#include "render/picture.h"

#include "render/post/tone_mapping.h"

#include <assert.h>

/// Whole frames, each shifted within the pixel, that are averaged.
typedef struct supersampling {
    int frames;
    float2 shifts[8]; ///< In sixteenths of a pixel. No two samples share a row or a column.
    float mip_bias;   ///< The frames average out what sharper textures alias.
} supersampling;

static const supersampling EIGHT_FRAMES = {
    8, {{{-7, -3}}, {{-5, 3}}, {{-3, -7}}, {{-1, -1}}, {{1, 5}}, {{3, -5}}, {{5, 1}}, {{7, 7}}}, -1.25f};
static const supersampling TWO_MSAA_FRAMES = {2, {{{-1.875f, 1}}, {{1.875f, -1}}}, -0.5f};

static const texture *draw_tone_mapped(const view_context *context, picture_targets *targets, const view *view,
                                       tone_settings settings) {
    const draw_context *draw = &context->draw;
    const view_inputs eye = view_inputs_of(view);
    const texture *radiance = view_draw(context, view, &targets->view);
    if (distortion_applies(draw->frame)) {
        const gbuffer_inputs gbuffer = view_gbuffer(&targets->view);
        radiance = distortion_draw(draw->device, &targets->distortion, draw->frame, &eye, &gbuffer, radiance,
                                   draw->quality->motion_blur_taps);
        pass_timer_lap(context->timer, "distortion");
    }
    const texture *bloom = settings.post->bloom > 0 ? bloom_draw(draw->device, &targets->bloom, radiance) : NULL;
    if (bloom) pass_timer_lap(context->timer, "bloom");
    if (settings.encoding == ENCODING_RADIANCE && !bloom && settings.sample_count == 0 && !settings.luma)
        return radiance;
    const texture *result = tone_mapping_draw(draw->device, &targets->tone_mapped, &eye, radiance, bloom, settings);
    pass_timer_lap(context->timer, "tone map");
    return result;
}

// It needs no more memory than one frame, at any size. Tone mapping comes before the average, or a highlight would
// swamp its pixel's other samples.
static const texture *draw_supersampled(const view_context *context, picture_targets *targets, const view *view,
                                        const supersampling *pattern, tone_settings settings) {
    const bool linear = settings.encoding == ENCODING_RADIANCE;
    settings.encoding = linear ? ENCODING_RADIANCE : ENCODING_LINEAR_PREMULTIPLIED;
    settings.sample_count = pattern->frames;
    const texture *sum = NULL;
    for (int i = 0; i < pattern->frames; i++) {
        struct view shifted = view_shifted(*view, scale2(pattern->shifts[i], 1.0f / 16));
        shifted.mip_bias = pattern->mip_bias;
        shifted.noise_shift = (float)i / (float)pattern->frames;
        settings.sample = i;
        sum = draw_tone_mapped(context, targets, &shifted, settings);
    }
    if (linear) return sum;
    const frame_post encoding_only = {
        .exposure = 1, .tonemap = TONEMAP_NONE, .saturation = 1, .dither = settings.post->dither};
    const view_inputs eye = view_inputs_of(view);
    return tone_mapping_draw(context->draw.device, &targets->finished, &eye, sum, NULL,
                             (tone_settings){&encoding_only, ENCODING_SRGB_STRAIGHT, .has_alpha = settings.has_alpha});
}

const texture *picture_draw(const view_context *context, picture_targets *targets, const view *view,
                            antialias antialias, bool linear) {
    assert(antialias != ANTIALIAS_AUTO);
    const frame *frame = context->draw.frame;
    tone_settings settings = {&frame->post, linear ? ENCODING_RADIANCE : ENCODING_SRGB_STRAIGHT,
                              .has_alpha = frame->environment.background == BACKGROUND_TRANSPARENT};
    if (antialias == ANTIALIAS_MSAA && device_describe(context->draw.device)->can_multisample) {
        struct view multisampled = *view;
        multisampled.samples = MSAA_SAMPLES;
        multisampled.resolve_exposure = linear ? 0 : frame->post.exposure;
        const bool twice = frame->post.antialias == ANTIALIAS_AUTO;
        return twice ? draw_supersampled(context, targets, &multisampled, &TWO_MSAA_FRAMES, settings)
                     : draw_tone_mapped(context, targets, &multisampled, settings);
    }
    if (antialias == ANTIALIAS_SUPERSAMPLE || antialias == ANTIALIAS_MSAA)
        return draw_supersampled(context, targets, view, &EIGHT_FRAMES, settings);
    if (antialias == ANTIALIAS_NONE) return draw_tone_mapped(context, targets, view, settings);
    if (!linear) settings.encoding = ENCODING_SRGB_PREMULTIPLIED;
    settings.luma = &targets->fxaa.luma;
    const texture *jagged = draw_tone_mapped(context, targets, view, settings);
    const texture *smooth = fxaa_draw(context->draw.device, &targets->fxaa, jagged, settings.has_alpha);
    pass_timer_lap(context->timer, "anti-aliasing");
    return smooth;
}

void picture_targets_free(picture_targets *targets) {
    view_targets_free(&targets->view);
    distortion_targets_free(&targets->distortion);
    bloom_targets_free(&targets->bloom);
    fxaa_targets_free(&targets->fxaa);
    texture_free(&targets->tone_mapped);
    texture_free(&targets->finished);
}
