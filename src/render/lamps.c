#include "render/lamps.h"

#include "render/renderer.h"

typedef struct lamp_record {
    float3 position; ///< Relative to the eye.
    float inverse_range_squared;
    float3 color;
    float cone_offset;
    float3 direction;
    float cone_scale;
    float4 shadow;
} lamp_record;

light_reach lamp_reach(const light *lamp) {
    if (lamp->range == 0) return (light_reach){lamp->position, INFINITY};
    if (lamp->kind != LIGHT_SPOT || lamp->outer_angle > PI / 3) return (light_reach){lamp->position, lamp->range};
    float radius = lamp->range / (2 * cosf(lamp->outer_angle)); // Through the cone's tip and its rim.
    return (light_reach){add_scaled3(lamp->position, lamp->direction, radius), radius};
}

void lamps_define(const renderer *engine, text_builder *defines) {
    bool spots = false, shadows = false;
    EACH(lamp, engine->frame->lamps) {
        spots |= lamp->kind == LIGHT_SPOT;
        shadows |= lamp->shadow != SHADOW_NONE;
    }
    define_if(defines, "LAMPS", engine->frame->lamps.count > 0);
    define_if(defines, "LAMP_CONES", spots || shadows);
    define_if(defines, "LAMP_SHADOWS", shadows);
}

static lamp_record record_of(const renderer *engine, const light *lamp, float3 eye) {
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

void lamps_bind(renderer *engine, const view *seen) {
    enum { MOST_ENTRIES = 1 << 21 };
    size_t most = engine->frame->lamps.count, count = 0;
    if (most == 0) return;
    lamp_record *records = allocate(most, sizeof *records);
    light_reach *reaches = allocate(most, sizeof *reaches);
    EACH(lamp, engine->frame->lamps) {
        light_reach reach = lamp_reach(lamp);
        if (largest3(lamp->color) * lamp->intensity == 0) continue;
        if (lamp->range > 0 && !view_sees(seen, box_grow((box3){reach.center, reach.center}, reach.radius))) continue;
        reaches[count] = reach;
        records[count++] = record_of(engine, lamp, seen->eye);
    }
    lamp_lists *lists = &engine->lamps;
    const light_grid *grid = &lists->grid;
    gpu *device = engine->gpu;
    light_grid_build(&lists->grid, seen, reaches, count,
                     (size_t)mini(MOST_ENTRIES, gpu_describe(device)->largest_table));
    gpu_table_write(&lists->records, GPU_RGBA32F, records, (count ? count : 1) * sizeof *records / sizeof(float4));
    gpu_table_write(&lists->cells, GPU_R32UI, grid->entries.items, grid->entries.count);
    gpu_set_texture(device, "u_lamps", &lists->records.texture, GPU_EXACT);
    gpu_set_texture(device, "u_lamp_cells", &lists->cells.texture, GPU_EXACT);
    GPU_SET(device, "u_grid_size", f3((float)grid->columns, (float)grid->rows, (float)grid->slices));
    GPU_SET(device, "u_grid_scale", f3(1.0f / (float)grid->tile_size, grid->slice_scale, grid->slice_offset));
    free(records);
    free(reaches);
}

void lamps_free(lamp_lists *lists) {
    light_grid_free(&lists->grid);
    gpu_table_free(&lists->records);
    gpu_table_free(&lists->cells);
}
