#include "render/undersides.h"

#include "render/renderer.h"

void undersides_draw(renderer *engine, const view *seen) {
    EACH(floor, engine->frame->undersides) {
        const float4 *axes = floor->pose.column;
        const float range = minf(floor->reach.x, floor->reach.y);
        float4 rows[3];
        for (int i = 0; i < 3; i++) rows[i] = with_w(axes[i].xyz, dot3(axes[i].xyz, sub3(seen->eye, axes[3].xyz)));
        gpu_set(engine->gpu, "u_into_underside", rows, sizeof rows);
        GPU_SET(engine->gpu, "u_underside", f3(floor->reach.x, floor->reach.y, range));
        const float3 corner = f3(floor->reach.x + range, 0, floor->reach.y + range);
        const box3 shaded = {f3(-corner.x, -2 * range, -corner.z), corner};
        draw_over_box(engine, seen, box_transform(shaded, &floor->pose), SHADER("underside"),
                      engine->lighting_defines.items, GPU_OVER);
    }
}
