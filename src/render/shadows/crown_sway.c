#include "render/shadows/crown_sway.h"

#include "render/draw/foliage_lod.h"
#include "render/draw/submit.h"

enum { SIDE = 64 }; // As in crown_sway.glsl.

// In metres, for a strong breeze. Leaves come in no order of place, so a few stand for all.
static float crown_amplitude(const frame_item *item) {
    enum { SAMPLES = 16 };
    const mesh *leaves = item->mesh;
    if (item->leaf_size == 0 || !item->casts_shadow || !leaves->sway || leaves->vertex_count == 0) return 0;
    float sum = 0;
    for (size_t i = 0; i < SAMPLES; i++) sum += leaves->sway[i * leaves->vertex_count / SAMPLES];
    return sum / SAMPLES * matrix_max_scale(&item->transform);
}

// The widest cascade whose texels are fine enough to show a shift.
static cascade area_for(const cascade_plan *plan, float shift, int map_size) {
    cascade area = {0};
    for (int i = 0; i < plan->count && plan->cascades[i].size / (float)map_size < 2 * shift; i++)
        area = plan->cascades[i];
    return area;
}

static float2 corner_of(const cascade *area) { return sub2(area->center, f2(area->size / 2, area->size / 2)); }

static void add_crown(float4 *texels, const cascade *area, const cascade_plan *plan, const frame_item *item) {
    const float amplitude = crown_amplitude(item), depth_scale = 1 / (plan->top - plan->bottom);
    const matrix to_light = matrix_transpose(&plan->axes);
    const box3 box = box_transform(foliage_bounds(item->bounds), &to_light);
    const float4 crown = f4(amplitude, item->bounds.min.y, (box.min.z - plan->bottom) * depth_scale,
                            (box.max.z - plan->bottom) * depth_scale);
    int low[2], end[2];
    for (int axis = 0; axis < 2; axis++) {
        const float corner = corner_of(area).at[axis];
        low[axis] = (int)clampf((box.min.at[axis] - corner) * SIDE / area->size, 0, SIDE);
        end[axis] = (int)clampf((box.max.at[axis] - corner) * SIDE / area->size + 1, 0, SIDE);
    }
    for (int y = low[1]; y < end[1]; y++)
        for (float4 *texel = &texels[y * SIDE + low[0]]; texel < &texels[y * SIDE + end[0]]; texel++)
            *texel = texel->x == 0 ? crown
                                   : f4(maxf(texel->x, crown.x), minf(texel->y, crown.y), minf(texel->z, crown.z),
                                        maxf(texel->w, crown.w));
}

void crown_sway_update(const draw_context *context, crown_sway *sway, const cascade_plan *plan) {
    const frame *frame = context->frame;
    float largest = 0;
    EACH(item, frame->items) largest = maxf(largest, crown_amplitude(item));
    sway->largest_shift = largest * length2(wind_inputs_of(frame).velocity);
    sway->area = area_for(plan, sway->largest_shift, context->quality->sun_shadow_size);
    if (sway->area.size == 0) return;
    float4 *texels = allocate((size_t)SIDE * SIDE, sizeof *texels);
    EACH(item, frame->items)
        if (crown_amplitude(item) > 0) add_crown(texels, &sway->area, plan, item);
    texture_ensure(context->device, &sway->crowns, (texture_spec){FORMAT_RGBA32F, SIDE, .height = SIDE});
    texture_write(&sway->crowns, 0, 0, texels);
    free(texels);
}

shader_crown_sway crown_sway_of(const crown_sway *sway, const cascade_plan *plan, const frame *frame, float3 eye) {
    const wind_inputs wind = wind_inputs_of(frame);
    const float2 across = f2(dot3(plan->axes.column[0].xyz, eye), dot3(plan->axes.column[1].xyz, eye));
    return SHADER_CROWN_SWAY(.corner = sub2(corner_of(&sway->area), across),
                             .texels_per_metre = sway->area.size > 0 ? SIDE / sway->area.size : 0, .time = wind.time,
                             .largest_shift = sway->largest_shift, .wind_velocity = wind.velocity,
                             .wind_direction = wind.direction);
}
