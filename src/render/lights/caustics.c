#include "render/lights/caustics.h"

static float3 row_along(float3 side, float3 center) {
    const float3 axis = scale3(side, 2 / dot3(side, side));
    return f3(axis.x, axis.z, -(axis.x * center.x + axis.z * center.z));
}

static shader_pool pool_of(const frame_water *water, float3 eye) {
    const float contrast = 3.8f, shallowest = 0.25f; // In metres: light needs some depth to gather.
    const float4 *axes = water->transform.column;
    const float3 center = sub3(axes[3].xyz, eye);
    // A sea's troughs lay bare what is just under its level.
    const float trough = water->sea ? 0.4f * water->sea_options->wave_height : 0;
    return SHADER_POOL(.x_row = water->sea ? splat3(0) : row_along(axes[0].xyz, center), .level = center.y - trough,
                       .z_row = water->sea ? splat3(0) : row_along(axes[2].xyz, center),
                       .ripple_tiles_per_metre = 1 / water->ripple_size,
                       .contrast = contrast * minf(water->ripple_strength, 1),
                       .depth_scale = 1 / (shallowest + trough));
}

static bool is_looked_through(const frame_water *water, const view *view) {
    if (view->submerged_in) return water == view->submerged_in;
    return !view->hides_water && water_is_level(water) &&
           (view->orthographic ? view->forward.y < 0 : view->eye.y > water->transform.column[3].y);
}

caustics_inputs caustics_inputs_of(const surface_context *context) {
    const frame *frame = context->draw->frame;
    const float rise = frame->suns.count > 0 ? saturate(-frame->suns.items[0].direction.y) : 1;
    caustics_inputs inputs = CAUSTICS_INPUTS(.count = 0, .time = context->wind.time, .sunlight = 1 - powf(1 - rise, 5),
                                             .ripples = NO_TEXTURE);
    EACH(water, frame->waters) {
        if (inputs.count == COUNT_OF(inputs.pools) || !is_looked_through(water, context->view)) continue;
        inputs.pools[inputs.count++] = pool_of(water, context->view->eye);
        inputs.ripples = sampled(upload_image(context->draw->uploads, (image_upload){water->ripples, .mipmaps = true}),
                                 repeating_sampler(context, false));
    }
    return inputs;
}
