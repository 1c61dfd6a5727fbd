#include "render/post/ssao.h"

ssao_settings ssao_settings_of(const frame *frame, int taps) {
    const frame_post *post = &frame->post;
    // The scene's size is rounded, so that the radius does not breathe as things move.
    const float usual_radius = minf(1, 0.25f * exp2f(roundf(log2f(box_radius(frame->bounds)))));
    const light *sun = frame->suns.count > 0 && frame->suns.items->shadow != SHADOW_NONE ? frame->suns.items : NULL;
    return (ssao_settings){post->occlusion_radius > 0 ? post->occlusion_radius : usual_radius, post->ambient_occlusion,
                           .taps = post->ambient_occlusion > 0 ? taps : 0,
                           .shadow_steps = sun && post->contact_shadows > 0 ? taps * 3 / 2 : 0,
                           .shadow_ray = sun ? scale3(sun->direction, -post->contact_shadows) : splat3(0)};
}

static const texture *blur(device *device, texture *target, const texture *source, float2 step, float strength) {
    const int width = source->spec.width, height = source->spec.height;
    const ssao_blur_inputs inputs =
        SSAO_BLUR_INPUTS(.last_texel = f2((float)width - 1, (float)height - 1), .step = step, .is_last = step.y > 0,
                         .strength = strength, .source = sampled(source, SAMPLER_NEAREST));
    return fullscreen_pass(device, target, FORMAT_RGBA32F, width, height, ssao_blur_shader(&inputs));
}

const texture *ssao_draw(device *device, ssao_targets *targets, const view_inputs *view, const gbuffer_inputs *gbuffer,
                         ssao_settings settings) {
    const int width = ((int)gbuffer->size.x + 1) / 2, height = ((int)gbuffer->size.y + 1) / 2;
    const ssao_inputs ssao = SSAO_INPUTS(.shadow_ray = settings.shadow_ray, .radius = settings.radius,
                                         .taps = settings.taps, .shadow_steps = settings.shadow_steps);
    const texture *noisy =
        fullscreen_pass(device, &targets->result, FORMAT_RGBA32F, width, height, ssao_shader(gbuffer, &ssao, view));
    const texture *rows = blur(device, &targets->half_blurred, noisy, f2(1, 0), settings.strength);
    return blur(device, &targets->result, rows, f2(0, 1), settings.strength);
}

void ssao_targets_free(ssao_targets *targets) {
    texture_free(&targets->result);
    texture_free(&targets->half_blurred);
}
