#include "render/post/bloom.h"

#include "render/shaders.h"

enum { MIN_HEIGHT = 16 };
static const float WIDER_WEIGHT = 0.6f; // Each mip keeps the rest, which gives a bright core and a long tail.
static const float MAX_FLOAT_RADIANCE = 1e20f, MAX_HALF_RADIANCE = 6e4f; // An infinity would spread over the picture.

// Odd sizes round up, so the `ratio` of source texels to target texels is exactly 2 or 1/2.
static bloom_inputs resampling(const texture *source, float ratio, float weight, bool is_tent) {
    const float2 texel = texel_uv_size(source);
    return BLOOM_INPUTS(.uv_per_pixel = scale2(texel, ratio), .tent_radius = scale2(texel, ratio > 1 ? 0.75f : 0.5f),
                        .weight = weight, .is_tent = is_tent, .source = sampled(source, SAMPLER_BILINEAR),
                        .max_radiance = source->spec.format == FORMAT_RGBA16F ? MAX_HALF_RADIANCE : MAX_FLOAT_RADIANCE);
}

// The largest mip is most of the work, and the steps on either side of it smooth it enough without a tent.
const texture *bloom_draw(device *device, bloom_targets *targets, const texture *radiance) {
    int count = 0;
    const texture *source = radiance;
    do {
        const bloom_inputs down = resampling(source, 2, 1, count > 0);
        source = fullscreen_pass(device, &targets->mips[count++], radiance->spec.format, (source->spec.width + 1) / 2,
                                 (source->spec.height + 1) / 2, bloom_shader(&down));
    } while (count < BLOOM_MAX_MIPS && source->spec.height > MIN_HEIGHT);
    for (int i = count - 2; i >= 0; i--) {
        const bloom_inputs up = resampling(&targets->mips[i + 1], 0.5f, WIDER_WEIGHT, i > 0);
        device_begin_pass(device, &(render_pass){"bloom", .colors = {&targets->mips[i]}});
        device_draw_fullscreen(device, bloom_shader(&up), (pipeline){.blend = BLEND_OVER});
    }
    return &targets->mips[0];
}

void bloom_targets_free(bloom_targets *targets) {
    for (int i = 0; i < BLOOM_MAX_MIPS; i++) texture_free(&targets->mips[i]);
}
