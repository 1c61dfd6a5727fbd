#include "render/surfaces/water.h"

static water_inputs inputs_of(const surface_context *context, const frame_water *water) {
    const texture *ripples = upload_image(context->draw->uploads, (image_upload){water->ripples, .mipmaps = true});
    return WATER_INPUTS(.color = water->material.color, .hue = water_hue(&water->material),
                        .extinction = water_extinction(&water->material), .roughness = water->material.roughness,
                        .foam = water->material.foam, .ripple_strength = water->ripple_strength,
                        .ripple_tiles_per_metre = 1 / water->ripple_size,
                        .is_overhead = water == context->view->submerged_in,
                        .ripples = sampled(ripples, repeating_sampler(context, false)),
                        .scene_behind =
                            sampled(context->lighting ? context->lighting->scene_behind : NULL, SAMPLER_NEAREST));
}

static flow_inputs flow_of(const draw_context *context, const frame_water *water) {
    const float cycle = 2.5f; // Seconds for which a layer of ripples drifts before it starts again.
    const float3 along_x = scale3(normalize3(water->transform.column[0].xyz), water->flow_speed * cycle);
    const texture *map = upload_image(context->uploads, (image_upload){.source = water->flow_map});
    return FLOW_INPUTS(.drift = f2(along_x.x, along_x.z),
                       .phase = context->frame->calm ? 0 : (float)fmod(context->frame->time / cycle, 1),
                       .map = sampled(map, SAMPLER_BILINEAR));
}

static bool use_water_shader(const surface_context *context, const draw *item) {
    device *device = context->draw->device;
    const reflector *sheet = item->surface;
    const bool is_ocean = sheet->water->sea;
    const view_inputs *view = &context->view_inputs;
    const ocean_inputs ocean =
        is_ocean ? ocean_inputs_of(context, sheet->water->sea_options, sheet->ocean_maps) : (ocean_inputs){0};
    if (context->pass == PASS_TRUTH) {
        const albedo_inputs albedo = ALBEDO_INPUTS(.color = sheet->water->material.color);
        device_use_shader(device,
                          is_ocean ? ocean_truth_shader(&albedo, &ocean, view) : flow_truth_shader(&albedo, view));
        return false;
    }
    const view_lighting *light = context->lighting;
    const water_inputs water = inputs_of(context, sheet->water);
    const flow_inputs flow = is_ocean ? (flow_inputs){0} : flow_of(context->draw, sheet->water);
    const reflection_inputs reflection = reflection_inputs_of(sheet);
    if (context->pass == PASS_HIT) {
        device_use_shader(device, is_ocean ? ocean_hit_shader(&ocean, view, &water, &context->wind)
                                           : flow_hit_shader(&flow, view, &water, &context->wind));
    } else if (is_ocean) {
        device_use_shader(device,
                          ocean_forward_shader(&light->environment, &light->gbuffer, &light->lamps, &ocean, &reflection,
                                               &light->screen_space, &light->suns, view, &water, &context->wind));
    } else {
        device_use_shader(device,
                          flow_forward_shader(&light->environment, &flow, &light->gbuffer, &light->lamps, &reflection,
                                              &light->screen_space, &light->suns, view, &water, &context->wind));
    }
    return false;
}

static const surface_kind water_surface = {use_water_shader, .same_for_any_mesh = true};

bool water_add_draws(draw_list *list, reflector *sheet, const draw_context *context, ocean_cache *oceans,
                     const view *view) {
    const frame_water *water = sheet->water;
    const size_t before = list->draws.count;
    const draw item = {.kind = &water_surface,
                       .surface = sheet,
                       .mesh = water->mesh,
                       .transform = water->transform,
                       .id = water->id,
                       .numbers = water->numbers,
                       .stage = STAGE_WATER,
                       .double_sided = true};
    if (water->sea) {
        ocean_add_draws(list, oceans, water, item, view);
        if (list->draws.count > before)
            sheet->ocean_maps = ocean_upload(oceans, context->device, context->frame, water);
    } else {
        const box3 bounds = box_transform(water->mesh->bounds, &water->transform);
        if (view_sees(view, bounds)) draw_list_add(list, view, bounds, item);
    }
    return list->draws.count > before;
}
