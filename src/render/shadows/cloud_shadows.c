#include "render/shadows/cloud_shadows.h"

#include "render/environment/sky_dome.h"

bool cloud_shadows_apply(const frame *frame) {
    const frame_sky *sky = &frame->environment.sky;
    return sky->clear && sky->clouds.cover > 0 && sky->cloud_shadows > 0 && frame->suns.count > 0;
}

shader_cloud_shadows cloud_shadows_of(const frame *frame, const view *view) {
    const float altitude = 1800, min_rise = 0.01f; // In metres, to about the middle of a cloud.
    const float through_a_cloud = 0.4f;
    if (!cloud_shadows_apply(frame))
        return SHADER_CLOUD_SHADOWS(.x_row = {0}, .z_row = {0}, .shaded = 1, .open = 1, .strength = 0, .sheen = 0);
    const frame_sky *sky = &frame->environment.sky;
    const float3 toward = scale3(frame->suns.items[0].direction, -1);
    const float2 run = scale2(f2(toward.x, toward.z), 1 / maxf(toward.y, min_rise)), turn = sky_dome_rotation(frame);
    // The dome is what the world's origin sees.
    float4 x = with_w(scale3(f3(1, -run.x, 0), 1 / altitude), run.x),
           z = with_w(scale3(f3(0, -run.y, 1), 1 / altitude), run.y);
    x.w += dot3(x.xyz, view->eye);
    z.w += dot3(z.xyz, view->eye);
    // Under a closed sky, the sun has already been dimmed to what gets through the clouds.
    const float dimmed = sunlight_under(sky->clouds.cover), closed = smoothstep(0.5f, 0.85f, sky->clouds.cover);
    // A low sun shines in under the clouds, as it does on their bases in nature/cloud_field.c.
    const float low = smoothstep(0.35f, 0.17f, toward.y);
    return SHADER_CLOUD_SHADOWS(.x_row = add_scaled4(scale4(x, turn.x), z, -turn.y),
                                .z_row = add_scaled4(scale4(x, turn.y), z, turn.x),
                                .shaded = mixf(through_a_cloud, 1, maxf(closed, low)),
                                .open = mixf(1, 1 / dimmed, sky->cloud_shadows), .strength = sky->cloud_shadows,
                                .sheen = view->blurs_highlights /* A probe still gets the light, as a blur. */);
}
