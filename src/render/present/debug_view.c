#include "render/present/debug_view.h"

const texture *chequerboard_draw(device *device, texture *target, const texture *picture) {
    const float squares_up = 36;
    const chequerboard_inputs inputs =
        CHEQUERBOARD_INPUTS(.squares_per_pixel = squares_up / (float)picture->spec.height,
                            .picture = sampled(picture, SAMPLER_NEAREST));
    return fullscreen_pass(device, target, FORMAT_RGBA8, picture->spec.width, picture->spec.height,
                           chequerboard_shader(&inputs));
}

const texture *false_color_draw(device *device, texture *target, const truth_targets *truth, const view *view,
                                const render_request *request, float mid_grey_depth) {
    const false_color_inputs inputs =
        FALSE_COLOR_INPUTS(.forward = view->forward, .mid_grey_depth = mid_grey_depth,
                           .shows_depth = request->channel == CHANNEL_DEPTH,
                           .shows_normals = request->channel == CHANNEL_NORMAL,
                           .shows_ids = request->channel == CHANNEL_ID,
                           .depths_and_normals = sampled(&truth->depths_and_normals, SAMPLER_NEAREST),
                           .ids = sampled(&truth->numbers, SAMPLER_NEAREST),
                           .edges = sampled(request->wireframe ? &truth->edges : NULL, SAMPLER_NEAREST));
    return fullscreen_pass(device, target, FORMAT_RGBA8, view->width, view->height, false_color_shader(&inputs));
}
