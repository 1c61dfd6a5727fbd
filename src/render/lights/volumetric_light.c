#include "render/lights/volumetric_light.h"

#include "render/lights/lamps.h"

static bool has_sunlit_dust(const frame *frame) {
    EACH(probe, frame->probes)
        if (probe->dust > 0) return frame->suns.count > 0;
    return false;
}

static bool has_shafts(const frame *frame, const view *view) {
    return view->submerged_in && view->submerged_in->ripple_strength > 0 && frame->suns.count > 0 &&
           frame->suns.items[0].direction.y < 0;
}

bool volumetric_light_applies(const frame *frame, const view *view) {
    EACH(lamp, frame->lamps)
        if (lamp->volumetric > 0) return true;
    return has_sunlit_dust(frame) || has_shafts(frame, view);
}

static void add_over_box(const surface_context *context, const texture *target, box3 box, shader_call call) {
    pipeline pipeline = {.blend = BLEND_ADD};
    if (view_scissor(context->view, box, target->spec.width, target->spec.height, &pipeline.scissor))
        device_draw_fullscreen(context->draw->device, call, pipeline);
}

static void add_lamp(const surface_context *context, const texture *target, const light *lamp,
                     const lamp_shadows *shadows) {
    const float endless_radius = 32; // A lamp with no range is followed until it is a thousandth as bright as at 1 m.
    light_sphere sphere = lamp_sphere(lamp);
    if (isinf(sphere.radius)) sphere.radius = endless_radius;
    const lamp_record record = lamp_record_of(lamp, shadows, context->view->eye);
    const haze_inputs haze =
        HAZE_INPUTS(.target_texel = texel_uv_size(target), .steps = context->draw->quality->lamp_volume_steps);
    const haze_lamp_inputs haze_lamp =
        HAZE_LAMP_INPUTS(.position = record.position, .direction = record.direction,
                         .color = scale3(record.color, lamp->volumetric / (4 * PI)),
                         .inverse_range_squared = record.inverse_range_squared, .cone_offset = record.cone_offset,
                         .cone_scale = record.cone_scale,
                         .cone_cosine = lamp->kind == LIGHT_SPOT ? cosf(lamp->outer_angle) : -1,
                         .bounds_center = sub3(sphere.center, context->view->eye), .bounds_radius = sphere.radius,
                         .shadow = record.shadow,
                         .shadow_maps =
                             sampled(record.shadow.first_layer >= 0 ? &shadows->maps : NULL, SAMPLER_BILINEAR));
    add_over_box(context, target, box_around(sphere.center, sphere.radius),
                 volumetric_lamp_shader(&context->lighting->gbuffer, &haze, &haze_lamp, &context->view_inputs));
}

static void add_sun(const surface_context *context, const texture *target, const frame_probe *room) {
    const view_lighting *light = context->lighting;
    const haze_inputs haze =
        HAZE_INPUTS(.target_texel = texel_uv_size(target), .steps = context->draw->quality->sun_volume_steps);
    const dust_inputs dust = DUST_INPUTS(.low = sub3(room->box.min, context->view->eye),
                                         .high = sub3(room->box.max, context->view->eye), .density = room->dust);
    add_over_box(context, target, room->box,
                 volumetric_sun_shader(&dust, &light->gbuffer, &haze, &light->suns, &context->view_inputs));
}

static void add_shafts(const surface_context *context, const texture *target) {
    const float ior = 1.333f, silt = 0.02f, pattern_scale = 3; // Silt scatters all colours alike.
    const view_lighting *light = context->lighting;
    const frame_water *water = context->view->submerged_in;
    const struct light *sun = context->draw->frame->suns.items;
    const shader_murk *murk = &light->environment.murk;
    const float3 scattering =
        scale3(add_scaled3(splat3(silt), water->material.color, 0.5f), 0.3f / water->material.clarity);
    const float2 across = scale2(f2(sun->direction.x, sun->direction.z), 1 / ior);
    const float time = context->wind.time,
                strength = -sun->direction.y * sun->intensity * minf(water->ripple_strength, 1) / PI;
    const haze_inputs haze =
        HAZE_INPUTS(.target_texel = texel_uv_size(target), .steps = context->draw->quality->sun_volume_steps);
    const shafts_inputs shafts =
        SHAFTS_INPUTS(.color = scale3(mul3(scattering, sun->color), strength), .extinction = murk->extinction,
                      .surface = murk->surface, .reach = minf(3 * water->material.clarity, 4 * water->ripple_size),
                      .run = scale2(across, 1 / sqrtf(1 - dot2(across, across))),
                      .drift = f2(sinf(0.2f * time), sinf(0.3f * time)),
                      .tiles_per_metre = 1 / (pattern_scale * water->ripple_size),
                      .ripples =
                          sampled(upload_image(context->draw->uploads, (image_upload){water->ripples, .mipmaps = true}),
                                  repeating_sampler(context, false)));
    device_draw_fullscreen(
        context->draw->device,
        volumetric_water_shader(&light->gbuffer, &haze, &shafts, &light->suns, &context->view_inputs),
        (pipeline){.blend = BLEND_ADD});
}

static const texture *begin_pass(const surface_context *context, texture *target, texture_format format) {
    const int block = context->draw->quality->volume_block_size;
    target_ensure(context->draw->device, target, format, (context->view->width + block - 1) / block,
                  (context->view->height + block - 1) / block);
    device_begin_pass(context->draw->device, &(render_pass){"volumetric light", {target}, .clear_colors = true});
    return target;
}

const texture *volumetric_light_draw(const surface_context *context, volumetric_targets *targets,
                                     const lamp_shadows *shadows, texture_format format) {
    const frame *frame = context->draw->frame;
    const bool has_sun = has_sunlit_dust(frame) || has_shafts(frame, context->view);
    const texture *noisy = has_sun ? begin_pass(context, &targets->noisy_sun, format) : NULL;
    EACH(probe, frame->probes)
        if (has_sun && probe->dust > 0) add_sun(context, noisy, probe);
    if (has_shafts(frame, context->view)) add_shafts(context, noisy);
    const texture *all = begin_pass(context, &targets->all, format);
    if (has_sun) {
        const stretch_inputs blur = STRETCH_INPUTS(.target_texel = texel_uv_size(all), .blurs = true,
                                                   .source = sampled(noisy, SAMPLER_BILINEAR));
        device_draw_fullscreen(context->draw->device, stretch_shader(&blur), (pipeline){0});
    }
    EACH(lamp, frame->lamps)
        if (lamp->volumetric > 0 && lamp->intensity > 0) add_lamp(context, all, lamp, shadows);
    return all;
}

void volumetric_targets_free(volumetric_targets *targets) {
    texture_free(&targets->noisy_sun);
    texture_free(&targets->all);
}
