#include "render/environment/probe_roof.h"

#include "render/shadows/casters.h"

// A tree over the house is no roof.
static void drop_plants(caster_set *casters) {
    size_t kept = 0;
    EACH(item, casters->items)
        if (!(*item)->mesh->sway) casters->items.items[kept++] = *item;
    casters->items.count = kept;
}

// Reads the depths: 1 at the height `top`, and 0 at the probe's own or below.
static void draw_from_above(const draw_context *context, const frame_probe *probe, float top, float *depths) {
    const float3 center = box_center(probe->box), half = scale3(box_size(probe->box), 0.5f);
    view view = {.pose = {{f4(1, 0, 0, 0), f4(0, 0, 1, 0), f4(0, 1, 0, 0), f4(center.x, top, center.z, 1)}},
                 .low = f2(-half.x, -half.z),
                 .high = f2(half.x, half.z),
                 .orthographic = true,
                 .far = top - probe->position.y,
                 .width = ROOF_SIZE,
                 .height = ROOF_SIZE,
                 .lod_error = 0.5f,
                 .foliage_detail = 1};
    view_finish(&view);
    texture target = {0};
    target_ensure(context->device, &target, FORMAT_DEPTH, ROOF_SIZE, ROOF_SIZE);
    caster_set casters = casters_gather(context->frame, CASTERS_STATIC, NULL);
    drop_plants(&casters);
    casters_draw(context, &casters, &view, &(render_pass){"probe roof", .depth = &target, .clear_depth = true});
    texture_read_area(&target, whole_texture(&target), depths);
    casters_free(&casters);
    texture_free(&target);
}

void probe_roof_find(const draw_context *context, const frame_probe *probe, probe_roof *roof) {
    const float min_cover = 0.75f, height = box_size(probe->box).y, open = height + 1;
    const float top = maxf(context->frame->bounds.max.y, probe->position.y) + height;
    draw_from_above(context, probe, top, roof->heights);
    int covered = 0;
    roof->lowest = open;
    for (float *each = roof->heights; each < roof->heights + COUNT_OF(roof->heights); each++) {
        covered += *each > 0;
        *each = *each > 0 ? mixf(probe->position.y, top, *each) - box_center(probe->box).y : open;
        roof->lowest = minf(roof->lowest, *each);
    }
    if ((float)covered < min_cover * ROOF_SIZE * ROOF_SIZE) roof->lowest = open;
}
