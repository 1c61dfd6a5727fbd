#include "render/photo/denoiser.h"

#include "render/shaders.h"

typedef struct plane_filter {
    int steps; ///< Each reaches twice as far as the last.
    float tolerance;
    film_plane albedo;
} plane_filter;

static const plane_filter filters[PLANE_COUNT] = {[LAYER_DIRECT] = {3, 4, PLANE_ALBEDO},
                                                  [LAYER_BOUNCED] = {5, 7, PLANE_ALBEDO},
                                                  [LAYER_REFLECTED] = {3, 4, PLANE_GLOSS},
                                                  [LAYER_GROUND] = {4, 8, PLANE_FLOOR},
                                                  [PLANE_ALBEDO] = {2, 4, PLANE_GLOSS}};

// Neighbours share more of their noise with each step, so the variance that is carried along falls too fast.
static const float TOLERANCE_GROWTH = 1.6f;

static denoise_inputs inputs_of(const texture *planes, int plane, float darkness) {
    const bool is_shadow = plane == LAYER_GROUND;
    return DENOISE_INPUTS(.size = f2((float)planes->spec.width, (float)planes->spec.height), .stride = 0, .radius = 2,
                          .tolerance = filters[plane].tolerance, .darkness = is_shadow ? darkness : 0,
                          .layer = sampled(&planes[plane], SAMPLER_NEAREST),
                          .albedo = sampled(&planes[filters[plane].albedo], SAMPLER_NEAREST),
                          .shape = sampled(is_shadow ? NULL : &planes[PLANE_SHAPE], SAMPLER_NEAREST));
}

static void blur_plane(device *device, texture *planes, int plane, texture *spare) {
    denoise_inputs inputs = inputs_of(planes, plane, 0);
    for (int step = 0; step <= filters[plane].steps; step++) {
        inputs.stride = 1 << step >> 1;
        inputs.layer = sampled(&planes[plane], SAMPLER_NEAREST);
        const texture before = planes[plane];
        planes[plane] = *fullscreen_pass(device, spare, FORMAT_RGBA32F, before.spec.width, before.spec.height,
                                         step == 0 ? denoise_variance_shader(&inputs) : denoise_step_shader(&inputs));
        *spare = before;
        if (step > 0) inputs.tolerance *= TOLERANCE_GROWTH;
    }
}

void denoiser_draw(device *device, texture planes[PLANE_COUNT], bool blurs, float darkness) {
    texture spare = {0};
    if (blurs) blur_plane(device, planes, PLANE_ALBEDO, &spare);
    for (int layer = 0; layer < NOISY_LAYERS; layer++) {
        if (layer == LAYER_GROUND && darkness == 0) continue;
        if (blurs) blur_plane(device, planes, layer, &spare);
        const denoise_inputs inputs = inputs_of(planes, layer, darkness);
        device_begin_pass(device, &(render_pass){"denoiser", .colors = {&planes[PLANE_SEEN]}});
        device_draw_fullscreen(device, denoise_add_shader(&inputs), (pipeline){.blend = BLEND_ADD});
    }
    texture_free(&spare);
}
