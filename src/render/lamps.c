#include "render/lamps.h"

#include "render/renderer.h"

light_reach lamp_reach(const light *lamp) {
    if (lamp->range == 0) return (light_reach){lamp->position, INFINITY};
    if (lamp->kind != LIGHT_SPOT || lamp->outer_angle > PI / 3) return (light_reach){lamp->position, lamp->range};
    float radius = lamp->range / (2 * cosf(lamp->outer_angle)); // Through the cone's tip and its rim.
    return (light_reach){add_scaled3(lamp->position, lamp->direction, radius), radius};
}

// These need more work for each pixel, so they get a loop of their own.
static bool is_elaborate(const light *lamp) { return lamp->kind == LIGHT_SPOT || lamp->shadow != SHADOW_NONE; }

void lamps_define(const renderer *engine, text_builder *defines) {
    bool plain = false, elaborate = false, shadows = false;
    EACH(lamp, engine->frame->lamps) {
        *(is_elaborate(lamp) ? &elaborate : &plain) = true;
        shadows |= lamp->shadow != SHADOW_NONE;
    }
    define_if(defines, "LAMPS", plain || elaborate);
    define_if(defines, "PLAIN_LAMPS", plain);
    define_if(defines, "ELABORATE_LAMPS", elaborate);
    define_if(defines, "LAMP_SHADOWS", shadows);
}

lamp_record lamp_record_of(const renderer *engine, const light *lamp, float3 eye) {
    lamp_record record = {.position = sub3(lamp->position, eye),
                          .inverse_range_squared = lamp->range > 0 ? 1 / square(lamp->range) : 0,
                          .color = scale3(lamp->color, lamp->intensity),
                          .direction = lamp->direction,
                          .cone_offset = 1,
                          .shadow = lamp_shadow_record(&engine->lamp_shadows, lamp)};
    if (lamp->kind == LIGHT_SPOT) {
        record.cone_scale = 1 / maxf(cosf(lamp->inner_angle) - cosf(lamp->outer_angle), 1e-5f);
        record.cone_offset = -cosf(lamp->outer_angle) * record.cone_scale;
    }
    return record;
}

// Returns how many it has added.
static size_t gather_lamps(const renderer *engine, const view *seen, lamp_selection selection, box3 lit, bool elaborate,
                           lamp_record *records, light_reach *reaches) {
    size_t count = 0;
    EACH(lamp, engine->frame->lamps) {
        if (is_elaborate(lamp) != elaborate || (selection == LAMPS_FAR_PARTS && !lamp->in_swarm) ||
            max_component3(lamp->color) * lamp->intensity == 0)
            continue;
        light part = *lamp;
        if (selection == LAMPS_NEAR_PARTS && lamp->in_swarm) part.range *= CROWD_NEAR_SHARE;
        light_reach reach = lamp_reach(&part);
        if (part.range > 0 && (box_distance(lit, reach.center) > reach.radius ||
                               !view_sees(seen, box_around(reach.center, reach.radius))))
            continue;
        reaches[count] = reach;
        records[count] = lamp_record_of(engine, lamp, seen->eye);
        if (part.range > 0) records[count].inverse_range_squared = 1 / square(part.range);
        if (lamp->shadow == SHADOW_NONE) records[count].shadow.x = -1;
        count++;
    }
    return count;
}

void lamps_bind(renderer *engine, const view *seen, lamp_selection selection, box3 lit) {
    enum { MAX_ENTRIES = 1 << 21 };
    size_t most = engine->frame->lamps.count;
    if (most == 0) return;
    lamp_record *records = allocate(most, sizeof *records);
    light_reach *reaches = allocate(most, sizeof *reaches);
    size_t elaborate = gather_lamps(engine, seen, selection, lit, true, records, reaches);
    size_t count =
        elaborate + gather_lamps(engine, seen, selection, lit, false, records + elaborate, reaches + elaborate);
    lamp_lists *lists = &engine->lamps;
    const light_grid *grid = &lists->grid;
    gpu *device = engine->gpu;
    light_grid_build(&lists->grid, seen, reaches, count,
                     (size_t)mini(MAX_ENTRIES, gpu_describe(device)->largest_table - 1));
    gpu_table_write(&lists->records, GPU_RGBA32F, records, (count ? count : 1) * sizeof *records / sizeof(float4));
    PUSH(lists->grid.entries, 0); // The shaders read one entry ahead.
    gpu_table_write(&lists->cells, GPU_R32UI, grid->entries.items, grid->entries.count);
    gpu_set_texture(device, "u_lamps", &lists->records.texture, GPU_EXACT);
    gpu_set_texture(device, "u_lamp_cells", &lists->cells.texture, GPU_EXACT);
    GPU_SET(device, "u_grid_size", f3((float)grid->columns, (float)grid->rows, (float)grid->slices));
    GPU_SET(device, "u_grid_scale", f3(1.0f / (float)grid->tile_size, grid->slice_scale, grid->slice_offset));
    GPU_SET(device, "u_lamp_detail",
            f3((float)elaborate, 1.0f / (float)maxi(engine->lamp_shadows.maps.spec.width, 1), seen->detail_error));
    free(records);
    free(reaches);
}

void lamps_free(lamp_lists *lists) {
    light_grid_free(&lists->grid);
    gpu_table_free(&lists->records);
    gpu_table_free(&lists->cells);
}
