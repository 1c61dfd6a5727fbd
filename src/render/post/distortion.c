#include "render/post/distortion.h"

static const float FRAME_TIME = 1.0f / 30; // `motion_blur` is the fraction of this for which the shutter is open.
static const float MIN_BLURRED_SPEED = 0.5f;
/// Of a shock wave's crest, after exposure. Bending alone would not show against a plain road or sky.
static const float3 CREST_GLOW = {{0.2f, 0.5f, 0.9f}};

static bool has_motion_blur(const frame *frame) {
    return frame->post.motion_blur * length3(frame->motion.velocity) > MIN_BLURRED_SPEED;
}

bool distortion_applies(const frame *frame) { return has_motion_blur(frame) || frame->shock_waves.count > 0; }

static const texture *draw_motion_blur(device *device, distortion_targets *targets, const motion_inputs *motion,
                                       const view_inputs *view, const gbuffer_inputs *gbuffer, const texture *source,
                                       int taps) {
    const int width = (source->spec.width + 1) / 2, height = (source->spec.height + 1) / 2;
    for (int pass = 0; pass < 2; pass++) {
        const motion_blur_inputs blur =
            MOTION_BLUR_INPUTS(.target_texel = f2(1.0f / (float)width, 1.0f / (float)height), .taps = taps,
                               .is_first = pass == 0,
                               .source = sampled(source, pass == 0 ? SAMPLER_BILINEAR : SAMPLER_NEAREST));
        source = fullscreen_pass(device, pass == 0 ? &targets->short_blur : &targets->motion_blur, source->spec.format,
                                 width, height, motion_blur_shader(gbuffer, motion, &blur, view));
    }
    return source;
}

const texture *distortion_draw(device *device, distortion_targets *targets, const frame *frame, const view_inputs *view,
                               const gbuffer_inputs *gbuffer, const texture *radiance, int blur_taps) {
    const motion_inputs motion =
        MOTION_INPUTS(.travel = scale3(frame->motion.velocity, frame->post.motion_blur * FRAME_TIME),
                      .sharp_center = sub3(box_center(frame->motion.sharp), view->eye),
                      .sharp_half_size = scale3(box_size(frame->motion.sharp), 0.5f));
    const texture *blurred =
        has_motion_blur(frame) ? draw_motion_blur(device, targets, &motion, view, gbuffer, radiance, blur_taps) : NULL;
    distortion_inputs distortion =
        DISTORTION_INPUTS(.wave_count = 0, .crest_glow = scale3(CREST_GLOW, 1 / maxf(frame->post.exposure, 1e-6f)),
                          .source = sampled(radiance, SAMPLER_BILINEAR),
                          .motion_blur = sampled(blurred, SAMPLER_BILINEAR));
    for (size_t i = frame->shock_waves.count; i > 0 && distortion.wave_count < (int)COUNT_OF(distortion.waves); i--) {
        const frame_shock_wave *wave = &frame->shock_waves.items[i - 1]; // The newest first.
        distortion.waves[distortion.wave_count++] =
            SHADER_SHOCK_WAVE(.center = sub3(wave->center, view->eye), .radius = wave->radius,
                              .strength = wave->strength);
    }
    return fullscreen_pass(device, &targets->picture, radiance->spec.format, radiance->spec.width,
                           radiance->spec.height, distortion_shader(&distortion, gbuffer, &motion, view));
}

void distortion_targets_free(distortion_targets *targets) {
    texture_free(&targets->short_blur);
    texture_free(&targets->motion_blur);
    texture_free(&targets->picture);
}
