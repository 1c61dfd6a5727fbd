#include "render/lights/deferred.h"

void deferred_draw(const surface_context *surfaces, const texture *gbuffer) {
    device *device = surfaces->draw->device;
    const view_lighting *light = surfaces->lighting;
    device_draw_fullscreen(device,
                           deferred_shader(&light->environment, &light->gbuffer, &light->lamps, &light->screen_space,
                                           &light->suns, &surfaces->view_inputs),
                           (pipeline){.depth = DEPTH_BEHIND});
    // Every sample now has the first one's light. Going round the pixel, an edge is crossed only twice.
    static const int round_the_pixel[MSAA_SAMPLES] = {0, 1, 3, 2};
    unsigned lit = 0;
    for (int i = 1; i < gbuffer->spec.samples; i++) {
        const edges_inputs edges = EDGES_INPUTS(.sample_number = round_the_pixel[i], .sample_before = round_the_pixel[i - 1],
                                                .gbuffer = sampled(gbuffer, SAMPLER_NEAREST));
        lit |= 1u << edges.sample_before;
        device_draw_fullscreen(device,
                               deferred_edges_shader(&edges, &light->environment, &light->gbuffer, &light->lamps,
                                                     &light->screen_space, &light->suns, &surfaces->view_inputs),
                               (pipeline){.alpha_test = true, .kept_samples = lit});
    }
}
