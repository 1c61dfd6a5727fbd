#include "render/lights/volumetric_light.h"

#include "render/lights/lamps.h"

static bool has_sunlit_dust(const frame *frame) {
    EACH(probe, frame->probes)
        if (probe->dust > 0) return frame->suns.count > 0;
    return false;
}

bool volumetric_light_applies(const frame *frame) {
    EACH(lamp, frame->lamps)
        if (lamp->volumetric > 0) return true;
    return has_sunlit_dust(frame);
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
    const bool has_sun = has_sunlit_dust(frame);
    const texture *noisy = has_sun ? begin_pass(context, &targets->noisy_sun, format) : NULL;
    EACH(probe, frame->probes)
        if (has_sun && probe->dust > 0) add_sun(context, noisy, probe);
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
