#include "render/bounce/bounce_pass.h"

const bounce_targets *bounce_pass_draw(device *device, bounce_targets *targets, const environment_inputs *environment,
                                       const view_inputs *view, const gbuffer_inputs *gbuffer) {
    enum { BLOCKS_HIGH = 90, MIN_BLOCK_SIZE = 4, MAX_BLOCK_SIZE = 8 };
    const int size = targets->block_size = clampi((int)gbuffer->size.y / BLOCKS_HIGH, MIN_BLOCK_SIZE, MAX_BLOCK_SIZE);
    // With one more each way, so that every pixel lies between two.
    const int width = ((int)gbuffer->size.x - 1) / size + 2, height = ((int)gbuffer->size.y - 1) / size + 2;
    target_ensure(device, &targets->samples, FORMAT_RGBA32UI, width, height);
    target_ensure(device, &targets->light, FORMAT_RGBA32F, width, height);
    device_begin_pass(device, &(render_pass){"bounced light", .colors = {&targets->samples, &targets->light}});
    const bounce_pass_inputs pass = BOUNCE_PASS_INPUTS(.block_size = (float)size);
    device_draw_fullscreen(device, bounce_pass_shader(&pass, environment, gbuffer, view), (pipeline){0});
    const flat_blocks_inputs blocks =
        FLAT_BLOCKS_INPUTS(.orthographic = view->orthographic, .samples = sampled(&targets->samples, SAMPLER_NEAREST));
    fullscreen_pass(device, &targets->flat_blocks, FORMAT_RGBA32F, width - 1, height - 1, flat_blocks_shader(&blocks));
    return targets;
}

void bounce_targets_free(bounce_targets *targets) {
    texture_free(&targets->light);
    texture_free(&targets->flat_blocks);
    texture_free(&targets->samples);
}
