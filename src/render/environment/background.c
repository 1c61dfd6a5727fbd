#include "render/environment/background.h"

static sky_inputs sky_inputs_of(const draw_context *context, sky_dome *dome, const view *view) {
    const frame_sky *sky = &context->frame->environment.sky;
    const float2 rotation = sky_dome_rotation(context->frame);
    const image *panorama = dome->panorama;
    return SKY_INPUTS(.cloud_rotation = rotation,
                      .ground_color = panorama->colors[(size_t)panorama->width * (panorama->height - 1)].xyz,
                      .toward_sun = sky->toward_sun, .sun_radiance = scale3(sky->sun_radiance, !view->hides_sun),
                      .sun_radius = sky->sun_radius, .toward_moon = sky->toward_moon,
                      .moon_radiance = scale3(sky->moon_radiance, !view->hides_sun), .star_radiance = sky->stars,
                      .is_night = sky->toward_sun.y < 0,
                      .dome = sampled(sky_dome_for(dome, view, rotation, context->workers), SAMPLER_BILINEAR));
}

// A reflection or a probe sees the environment even where the camera's background is transparent.
static background_kind kind_in(const view *view, background_kind asked) {
    if (view->hides_background) return BACKGROUND_TRANSPARENT;
    return asked == BACKGROUND_TRANSPARENT && !view->is_main ? BACKGROUND_ENVIRONMENT : asked;
}

void background_draw(const surface_context *context, sky_dome *dome) {
    const frame_environment *environment = &context->draw->frame->environment;
    const view *view = context->view;
    const background_kind kind = kind_in(view, environment->background);
    const bool shows_environment = kind == BACKGROUND_ENVIRONMENT,
               shows_sky = shows_environment && environment->sky.clear;
    image *panorama = environment->backdrop && view->is_main ? environment->backdrop : environment->panorama;
    const image_upload shown = {.source = shows_environment && !shows_sky ? panorama : NULL};
    const float4 color = with_w(shows_environment ? environment->tint : environment->background_color, 1);
    const environment_inputs *light = &context->lighting->environment;
    const sky_inputs sky = shows_sky ? sky_inputs_of(context->draw, dome, view) : (sky_inputs){0};
    const background_inputs background =
        BACKGROUND_INPUTS(.color = kind == BACKGROUND_TRANSPARENT ? f4(0, 0, 0, 0) : color,
                          .is_fogged = light->has_fog && kind != BACKGROUND_TRANSPARENT,
                          .panorama = sampled(upload_image(context->draw->uploads, shown),
                                              (sampler){FILTER_BILINEAR, .address_u = ADDRESS_REPEAT}));
    device_draw_fullscreen(context->draw->device, background_shader(&background, light, &sky, &context->view_inputs),
                           (pipeline){.depth = DEPTH_TEST});
}
