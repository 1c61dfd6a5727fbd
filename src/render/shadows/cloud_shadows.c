#include "render/shadows/cloud_shadows.h"

static const float THICK = 0.1f, THIN = 0.65f; // As in cloud_shadows.glsl.

static float disc_at(const image *dome, int x, int y) {
    const size_t texel =
        (size_t)clampi(y, 0, dome->height - 1) * (size_t)dome->width + (size_t)clampi(x, 0, dome->width - 1);
    return smoothstep(THICK, THIN, dome->colors[texel].w);
}

static bool ring_is_even(const image *dome, int x, int y, int radius) {
    const float disc = disc_at(dome, x, y);
    for (int i = -radius; i <= radius; i++)
        for (int side = -radius; side <= radius; side += 2 * radius)
            if (disc_at(dome, x + i, y + side) != disc || disc_at(dome, x + side, y + i) != disc) return false;
    return true;
}

// Most of a picture lies under one cloud or one gap. This finds how far from the eye that is sure to hold.
static void find_even_light(shader_cloud_shadows *clouds, const image *dome) {
    enum { MAX_RINGS = 24 };
    const float max_step = 0.3f; // In altitudes, across the layer.
    const float2 at = f2(clouds->x_row.w, clouds->z_row.w), uv = clouds_uv(normalize3(f3(at.x, 1, at.y)));
    const int x = (int)(uv.x * (float)dome->width), y = (int)(uv.y * (float)dome->height);
    int rings = 0;
    while (rings < MAX_RINGS && ring_is_even(dome, x, y, rings + 1)) rings++;
    // The most that uv changes for a step across the layer, and that step for each metre. The filter takes one ring.
    const float uv_rate = 0.5f / (1 + hypotf(1, maxf(length2(at) - max_step, 0)));
    const float step_rate = hypotf(length3(clouds->x_row.xyz), length3(clouds->z_row.xyz));
    clouds->near_radius = minf((float)maxi(rings - 1, 0) / ((float)dome->width * uv_rate), max_step) / step_rate;
    clouds->near_disc = disc_at(dome, x, y);
}

shader_cloud_shadows cloud_shadows_of(const sky_dome *dome, const frame *frame, const view *view) {
    const float altitude = 1800, min_rise = 0.01f; // In metres, to about the middle of a cloud.
    const float through_a_cloud = 0.4f;
    const frame_sky *sky = &frame->environment.sky;
    shader_cloud_shadows clouds = {.shaded = 1, .open = 1};
    if (!sky->clear || sky->clouds.cover == 0 || frame->suns.count == 0) return clouds;
    const float3 toward = scale3(frame->suns.items[0].direction, -1);
    // Under a closed sky, the sun has already been dimmed to what gets through the clouds. A low sun shines in under
    // them, as it does on their bases in nature/cloud_field.c.
    const float closed = smoothstep(0.5f, 0.85f, sky->clouds.cover), low = smoothstep(0.35f, 0.17f, toward.y);
    clouds.shaded = 1 - (1 - through_a_cloud) * (1 - maxf(closed, low));
    clouds.open = mixf(1, 1 / sunlight_under(sky->clouds.cover), sky->cloud_shadows);
    if (clouds.shaded == clouds.open && frame->waters.count == 0) return clouds;
    clouds.strength = sky->cloud_shadows;
    clouds.sheen = view->blurs_highlights; // A probe still gets the light, as a blur.

    // The dome is what the world's origin sees.
    const float2 run = scale2(f2(toward.x, toward.z), 1 / maxf(toward.y, min_rise)), turn = sky_dome_rotation(frame);
    float4 x = with_w(scale3(f3(1, -run.x, 0), 1 / altitude), run.x),
           z = with_w(scale3(f3(0, -run.y, 1), 1 / altitude), run.y);
    x.w += dot3(x.xyz, view->eye);
    z.w += dot3(z.xyz, view->eye);
    clouds.x_row = add_scaled4(scale4(x, turn.x), z, -turn.y);
    clouds.z_row = add_scaled4(scale4(x, turn.y), z, turn.x);
    find_even_light(&clouds, dome->coarse_texels);
    return clouds;
}
