#include "render/post/ssao.h"

ssao_settings ssao_settings_of(const frame *frame, int taps) {
    const frame_post *post = &frame->post;
    // The scene's size is rounded, so that the radius does not breathe as things move.
    const float usual_radius = minf(1, 0.25f * exp2f(roundf(log2f(box_radius(frame->bounds)))));
    return (ssao_settings){post->occlusion_radius > 0 ? post->occlusion_radius : usual_radius, post->ambient_occlusion,
                           post->ambient_occlusion > 0 ? taps : 0};
}

const texture *ssao_draw(device *device, ssao_targets *targets, const view_inputs *view, const gbuffer_inputs *gbuffer,
                         ssao_settings settings) {
    const int width = ((int)gbuffer->size.x + 1) / 2, height = ((int)gbuffer->size.y + 1) / 2;
    const ssao_inputs ssao =
        SSAO_INPUTS(.radius = settings.radius, .strength = settings.strength, .steps = settings.taps / 2);
    const texture *noisy =
        fullscreen_pass(device, &targets->noisy, FORMAT_RGBA32F, width, height, ssao_shader(gbuffer, &ssao, view));
    const ssao_blur_inputs blur = SSAO_BLUR_INPUTS(.last_texel = f2((float)width - 1, (float)height - 1),
                                                   .source = sampled(noisy, SAMPLER_NEAREST));
    return fullscreen_pass(device, &targets->smooth, FORMAT_R32F, width, height, ssao_blur_shader(&blur));
}

void ssao_targets_free(ssao_targets *targets) {
    texture_free(&targets->noisy);
    texture_free(&targets->smooth);
}
