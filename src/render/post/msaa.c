#include "render/post/msaa.h"

#include "render/shaders.h"

const texture *msaa_resolve(device *device, const texture *radiance, texture *spare, float exposure) {
    const texture *resolved = texture_single_sampled(radiance, spare);
    const resolve_inputs resolve = RESOLVE_INPUTS(.exposure = exposure, .source = sampled(radiance, SAMPLER_NEAREST));
    device_begin_pass(device, &(render_pass){"MSAA resolve", .colors = {resolved}});
    device_draw_fullscreen(device, msaa_resolve_shader(&resolve), (pipeline){.alpha_test = true});
    return resolved;
}
