#include "render/lights/swarm_light.h"

bool swarm_light_applies(const frame *frame, const quality *quality) {
    EACH(lamp, frame->lamps)
        if (lamp->in_swarm) return quality->swarm_light_step > 0;
    return false;
}

swarm_light swarm_light_draw(device *device, swarm_light_targets *targets, const frame *frame,
                             const lamp_shadows *shadows, const view *view, const gbuffer_inputs *gbuffer,
                             int block_size) {
    struct view coarse = *view;
    coarse.width = (view->width + block_size - 1) / block_size;
    coarse.height = (view->height + block_size - 1) / block_size;
    coarse.high.x = mixf(view->low.x, view->high.x, (float)(coarse.width * block_size) / (float)view->width);
    coarse.high.y = mixf(view->low.y, view->high.y, (float)(coarse.height * block_size) / (float)view->height);
    const lamps_inputs lamps =
        lamps_list(device, &targets->lists, frame, shadows, &coarse, LAMPS_FAR_PARTS, EVERYWHERE);
    if (!lamps.has_lamps) return (swarm_light){0};
    const swarm_light made = {target_ensure(device, &targets->vectors, FORMAT_RGBA32F, coarse.width, coarse.height),
                              target_ensure(device, &targets->hues, FORMAT_RGBA8, coarse.width, coarse.height),
                              block_size};
    const swarm_inputs swarm =
        SWARM_INPUTS(.block_size = (float)block_size, .near_part_scale = powf(SWARM_NEAR_FRACTION, -4));
    const view_inputs eye = view_inputs_of(view);
    device_begin_pass(device, &(render_pass){"swarm light", .colors = {made.vectors, made.hues}});
    device_draw_fullscreen(device, swarm_light_shader(gbuffer, &lamps, &swarm, &eye), (pipeline){0});
    return made;
}

void swarm_light_targets_free(swarm_light_targets *targets) {
    texture_free(&targets->vectors);
    texture_free(&targets->hues);
    lamp_lists_free(&targets->lists);
}
