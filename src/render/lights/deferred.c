#include "render/lights/deferred.h"

#include "render/lights/caustics.h"

static const float MAX_DEPTH_STEP = 0.01f; // Between two samples of one surface, as a fraction of their depth.

void deferred_draw(const surface_context *surfaces, const texture *gbuffer) {
    const caustics_inputs caustics = caustics_inputs_of(surfaces);
    device *device = surfaces->draw->device;
    const view_lighting *light = surfaces->lighting;
    device_draw_fullscreen(device,
                           deferred_shader(&caustics, &light->environment, &light->gbuffer, &light->lamps,
                                           &light->screen_space, &light->suns, &surfaces->view_inputs),
                           (pipeline){.depth = DEPTH_BEHIND});
    if (gbuffer->spec.samples <= 1) return;
    const edges_inputs edges =
        EDGES_INPUTS(.max_depth_step = MAX_DEPTH_STEP, .gbuffer = sampled(gbuffer, SAMPLER_NEAREST));
    device_draw_fullscreen(device,
                           deferred_edges_shader(&caustics, &edges, &light->environment, &light->gbuffer, &light->lamps,
                                                 &light->screen_space, &light->suns, &surfaces->view_inputs),
                           (pipeline){.alpha_test = true});
}
