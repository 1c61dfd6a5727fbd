#include "render/shadows/box_occluders.h"

static float4 axis_plane(const matrix *pose, int axis, float3 eye) {
    const float3 normal = pose->column[axis].xyz;
    return with_w(normal, dot3(normal, sub3(eye, pose->column[3].xyz)));
}

void box_occluders_draw(device *device, const frame *frame, const view *view, const environment_inputs *environment,
                        const gbuffer_inputs *gbuffer) {
    const view_inputs eye = view_inputs_of(view);
    EACH(box, frame->box_occluders) {
        const float range = minf(box->half_size.x, box->half_size.y);
        const float3 corner = f3(box->half_size.x + range, 0, box->half_size.y + range);
        const box3 shaded = box_transform((box3){f3(-corner.x, -2 * range, -corner.z), corner}, &box->pose);
        pipeline pipeline = {.blend = BLEND_OVER};
        if (!view_scissor(view, shaded, view->width, view->height, &pipeline.scissor)) continue;
        const occluder_inputs occluder = OCCLUDER_INPUTS(.x_plane = axis_plane(&box->pose, 0, view->eye),
                                                         .y_plane = axis_plane(&box->pose, 1, view->eye),
                                                         .z_plane = axis_plane(&box->pose, 2, view->eye),
                                                         .half_size = box->half_size, .range = range);
        device_draw_fullscreen(device, box_occluder_shader(environment, gbuffer, &occluder, &eye), pipeline);
    }
}
