#include "render/post/fxaa.h"

#include "render/shaders.h"

const texture *fxaa_draw(device *device, texture *target, const texture *source, bool has_alpha) {
    const texture_spec spec = source->spec;
    const bool is_linear = spec.format != FORMAT_RGBA8;
    // Few pixels lie on edges, so where the others stay as they are, copying them is cheaper than shading them.
    const bool edges_only = is_linear || !has_alpha;
    target_ensure(device, target, spec.format, spec.width, spec.height);
    if (edges_only) texture_copy(source, target, 0, whole_texture(source));
    const fxaa_inputs fxaa =
        FXAA_INPUTS(.texel = texel_uv_size(source), .last_texel = f2((float)spec.width - 1, (float)spec.height - 1),
                    .is_linear = is_linear, .has_alpha = has_alpha, .edges_only = edges_only,
                    .source = sampled(source, SAMPLER_BILINEAR));
    device_begin_pass(device, &(render_pass){"FXAA", .colors = {target}});
    device_draw_fullscreen(device, fxaa_shader(&fxaa), (pipeline){.alpha_test = edges_only});
    return target;
}
