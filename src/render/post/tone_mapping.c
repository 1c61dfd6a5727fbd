#include "render/post/tone_mapping.h"

const texture *tone_mapping_draw(device *device, texture *target, const view_inputs *view, const texture *radiance,
                                 const texture *bloom, tone_settings settings) {
    const frame_post *post = settings.post;
    const bool maps_tones = settings.encoding != ENCODING_RADIANCE,
               is_srgb = settings.encoding >= ENCODING_SRGB_PREMULTIPLIED;
    const tone_inputs tone =
        TONE_INPUTS(.curve = post->tonemap, .exposure = post->exposure, .vignette = post->vignette,
                    .saturation = post->saturation, .bloom_weight = post->bloom,
                    .bloom_uv_per_pixel = bloom ? scale2(texel_uv_size(bloom), 0.5f) : f2(0, 0),
                    .weight = 1.0f / (float)maxi(settings.sample_count, 1), .has_alpha = settings.has_alpha,
                    .maps_tones = maps_tones, .grades = maps_tones && (post->vignette > 0 || post->saturation != 1),
                    .encodes_srgb = is_srgb, .dithers = is_srgb && post->dither,
                    .premultiplies = settings.encoding != ENCODING_SRGB_STRAIGHT,
                    .source = sampled(radiance, SAMPLER_NEAREST), .bloom = sampled(bloom, SAMPLER_BILINEAR));
    target_ensure(device, target, is_srgb ? FORMAT_RGBA8 : FORMAT_RGBA32F, radiance->spec.width, radiance->spec.height);
    if (settings.luma) target_ensure(device, settings.luma, FORMAT_R32F, target->spec.width, target->spec.height);
    device_begin_pass(device, &(render_pass){"tone mapping", .colors = {target, settings.luma}});
    device_draw_fullscreen(device, tone_mapping_shader(&tone, view),
                           (pipeline){.blend = settings.sample > 0 ? BLEND_ADD : BLEND_REPLACE});
    return target;
}
