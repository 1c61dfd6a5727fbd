#include "render/photo/wavefront.h"

static void share_buffer(device *device, texture *buffer, texture_format format, const void *records, size_t size) {
    const texture_spec spec = {format, (int)(size / texel_size(format)), 1, .usage = USAGE_BUFFER};
    texture_share(device, buffer, spec, &records);
}

wavefront *wavefront_create(device *device, const path_context *context) {
    wavefront *wave = NEW(wavefront);
    wave->context = context;
    share_buffer(device, &wave->record_buffer, FORMAT_RGBA32UI, wave->records, sizeof wave->records);
    share_buffer(device, &wave->air_buffer, FORMAT_RGBA32F, wave->air, sizeof wave->air);
    return wave;
}

void wavefront_destroy(wavefront *wave) {
    texture_free(&wave->record_buffer);
    texture_free(&wave->air_buffer);
    free(wave);
}

void wavefront_run_bsdf(wavefront *wave, bsdf_task task) {
    const path_context *context = wave->context;
    const bsdf_inputs bsdf = BSDF_INPUTS(.task = task, .has_layers = context->scene.has_layers,
                                         .records = sampled(&wave->record_buffer, SAMPLER_NEAREST));
    view_inputs eye = context->view_inputs;
    eye.orthographic = false; // Each record has its own way to the eye.
    ray_scene_compute(context->scene.rays, bsdf_shader(&bsdf, &context->environment_inputs, &eye), wave->count,
                      wave->outputs);
}

void wavefront_run_air(wavefront *wave, bool gives_sunlight, int count) {
    const path_context *context = wave->context;
    const air_inputs air =
        AIR_INPUTS(.gives_sunlight = gives_sunlight, .records = sampled(&wave->air_buffer, SAMPLER_NEAREST));
    ray_scene_compute(
        context->scene.rays,
        air_shader(&air, &context->caustics, &context->environment_inputs, &context->suns, &context->view_inputs),
        count, wave->outputs);
}
