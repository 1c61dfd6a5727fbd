#include "render/lights/lamps.h"

light_sphere lamp_sphere(const light *lamp) {
    if (lamp->range == 0) return (light_sphere){lamp->position, INFINITY};
    if (lamp->kind != LIGHT_SPOT || lamp->outer_angle > PI / 3) return (light_sphere){lamp->position, lamp->range};
    float radius = lamp->range / (2 * cosf(lamp->outer_angle)); // Through the cone's tip and its rim.
    return (light_sphere){add_scaled3(lamp->position, lamp->direction, radius), radius};
}

lamp_record lamp_record_of(const light *lamp, const lamp_shadows *shadows, float3 eye) {
    lamp_record record = {.position = sub3(lamp->position, eye),
                          .inverse_range_squared = lamp->range > 0 ? 1 / square(lamp->range) : 0,
                          .color = scale3(lamp->color, lamp->intensity),
                          .direction = lamp->direction,
                          .cone_offset = 1,
                          .shadow = lamp_shadow_of(shadows, lamp)};
    if (lamp->kind == LIGHT_SPOT) {
        record.cone_scale = 1 / maxf(cosf(lamp->inner_angle) - cosf(lamp->outer_angle), 1e-5f);
        record.cone_offset = -cosf(lamp->outer_angle) * record.cone_scale;
    }
    return record;
}

// False if the view has no need of it.
static bool select_part(const light *lamp, const view *view, lamp_selection selection, box3 lit, light *part) {
    if ((selection == LAMPS_FAR_PARTS && !lamp->in_swarm) || max_component3(lamp->color) * lamp->intensity == 0)
        return false;
    *part = *lamp;
    if (selection == LAMPS_NEAR_PARTS && lamp->in_swarm) part->range *= SWARM_NEAR_FRACTION;
    const light_sphere sphere = lamp_sphere(part);
    return part->range == 0 || (box_distance(lit, sphere.center) <= sphere.radius &&
                                view_sees(view, box_around(sphere.center, sphere.radius)));
}

lamps_inputs lamps_list(device *device, lamp_lists *lists, const frame *frame, const lamp_shadows *shadows,
                        const view *view, lamp_selection selection, box3 lit) {
    enum { MAX_ENTRIES = 1 << 21 };
    lamp_record *records = allocate(frame->lamps.count, sizeof *records);
    light_sphere *spheres = allocate(frame->lamps.count, sizeof *spheres);
    size_t count = 0;
    bool has_spots = false, has_shadows = false;
    EACH(lamp, frame->lamps) {
        has_spots |= lamp->kind == LIGHT_SPOT;
        has_shadows |= lamp->shadow != SHADOW_NONE;
        light part;
        if (!select_part(lamp, view, selection, lit, &part)) continue;
        spheres[count] = lamp_sphere(&part);
        lamp_record *record = &records[count++];
        *record = lamp_record_of(lamp, shadows, view->eye);
        if (part.range > 0) record->inverse_range_squared = 1 / square(part.range);
        if (lamp->shadow == SHADOW_NONE) record->shadow = NO_LAMP_SHADOW; // Its maps are for volumetric light alone.
    }
    const light_grid *grid = &lists->grid;
    if (count > 0) {
        light_grid_build(&lists->grid, view, spheres, count,
                         (size_t)mini(MAX_ENTRIES, device_describe(device)->max_buffer_texels));
        texture_fill_buffer(device, &lists->records, FORMAT_RGBA32F, records, count * sizeof *records / sizeof(float4));
        texture_fill_buffer(device, &lists->cells, FORMAT_R32UI, grid->entries.items, grid->entries.count);
    }
    free(records);
    free(spheres);
    return LAMPS_INPUTS(.grid_size = f3((float)grid->columns, (float)grid->rows, (float)grid->slices),
                        .tiles_per_pixel = 1.0f / (float)maxi(grid->tile_size, 1), .slice_scale = grid->slice_scale,
                        .slice_offset = grid->slice_offset, .has_lamps = count > 0, .has_spots = has_spots,
                        .shadow_texel = 1.0f / (float)maxi(shadows->maps.spec.width, 1),
                        .records = sampled(&lists->records, SAMPLER_NEAREST),
                        .cells = sampled(&lists->cells, SAMPLER_NEAREST),
                        .shadow_maps = sampled(has_shadows ? &shadows->maps : NULL, SAMPLER_BILINEAR));
}

void lamp_lists_free(lamp_lists *lists) {
    light_grid_free(&lists->grid);
    texture_free(&lists->records);
    texture_free(&lists->cells);
}
