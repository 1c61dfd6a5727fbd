#include "render/environment/ssr.h"

const texture *ssr_trace(const surface_context *context, ssr_targets *targets, const texture *radiance) {
    device *device = context->draw->device;
    const gbuffer_inputs *gbuffer = &context->lighting->gbuffer;
    radiance = texture_single_sampled(radiance, &targets->single_sampled);
    const int width = (radiance->spec.width + 1) / 2, height = (radiance->spec.height + 1) / 2;
    const ssr_trace_inputs trace =
        SSR_TRACE_INPUTS(.steps = context->draw->quality->ssr_steps, .radiance = sampled(radiance, SAMPLER_NEAREST));
    target_ensure(device, &targets->traced, FORMAT_RGBA32F, width, height);
    device_begin_pass(device, &(render_pass){"SSR", {&targets->traced}, .clear_colors = true});
    device_draw_fullscreen(device, ssr_trace_shader(gbuffer, &trace, &context->view_inputs),
                           (pipeline){.alpha_test = true});
    const ssr_blur_inputs blur = SSR_BLUR_INPUTS(.last_texel = f2((float)width - 1, (float)height - 1),
                                                 .source = sampled(&targets->traced, SAMPLER_NEAREST));
    return fullscreen_pass(device, &targets->blurred, FORMAT_RGBA32F, width, height,
                           ssr_blur_shader(gbuffer, &blur, &context->view_inputs));
}

void ssr_apply(const surface_context *context, const texture *reflections) {
    const view_lighting *light = context->lighting;
    const ssr_inputs ssr =
        SSR_INPUTS(.texel = texel_uv_size(reflections), .reflections = sampled(reflections, SAMPLER_BILINEAR));
    device_draw_fullscreen(
        context->draw->device,
        ssr_apply_shader(&light->environment, &light->gbuffer, &light->screen_space, &ssr, &context->view_inputs),
        (pipeline){.blend = BLEND_ADD, .alpha_test = true});
}

void ssr_targets_free(ssr_targets *targets) {
    texture_free(&targets->traced);
    texture_free(&targets->blurred);
    texture_free(&targets->single_sampled);
}
