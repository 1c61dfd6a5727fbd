#include "render/post/fxaa.h"

#include "render/shaders.h"

const texture *fxaa_draw(device *device, fxaa_targets *targets, const texture *source, bool has_alpha) {
    const texture_spec spec = source->spec;
    const bool is_linear = spec.format != FORMAT_RGBA8;
    // Few pixels lie on edges, so where the others stay as they are, copying them is cheaper than shading them.
    const bool edges_only = is_linear || !has_alpha;
    const texture *target = target_ensure(device, &targets->smooth, spec.format, spec.width, spec.height);
    if (edges_only) texture_copy(source, target, 0, whole_texture(source));
    const fxaa_inputs fxaa =
        FXAA_INPUTS(.texel = texel_uv_size(source), .last_texel = f2((float)spec.width - 1, (float)spec.height - 1),
                    .edges_only = edges_only, .luma = sampled(&targets->luma, SAMPLER_NEAREST),
                    .source = sampled(source, SAMPLER_BILINEAR));
    device_begin_pass(device, &(render_pass){"FXAA", .colors = {target}});
    device_draw_fullscreen(device, fxaa_shader(&fxaa), (pipeline){.alpha_test = edges_only});
    return target;
}

void fxaa_targets_free(fxaa_targets *targets) {
    texture_free(&targets->luma);
    texture_free(&targets->smooth);
}
