#include "mesh/revolve.h"

#include <assert.h>

/// The x and z of the direction `step` sides round. Exact at quarter turns, so that the seam shuts.
static float2 direction(float step, int sides) {
    float quarters = 4 * step / (float)sides, angle = (quarters - floorf(quarters)) * (PI / 2);
    float2 toward = f2(-sinf(angle), -cosf(angle));
    for (int i = 0; i < (int)quarters; i++) toward = f2(toward.y, -toward.x);
    return toward;
}

static void add_vertex(mesh_builder *builder, revolve_ring ring, revolution turn, float step, float normal_step) {
    float2 toward = direction(step, turn.sides), facing = direction(normal_step, turn.sides);
    float3 position = f3(ring.at.x * toward.x, ring.at.y, ring.at.x * toward.y);
    // A flat side lies nearer the axis than its corners do, so it is steeper.
    float rise = ring.normal.y * (turn.faceted ? cosf(PI / (float)turn.sides) : 1);
    float3 normal = normalize3(f3(ring.normal.x * facing.x, rise, ring.normal.x * facing.y));
    float2 uv = f2((ring.at.x == 0 ? normal_step : step) / (float)turn.sides, ring.v);
    if (turn.disc_radius > 0) {
        float2 across = f2(position.x, ring.normal.y < 0 ? -position.z : position.z);
        uv = add2(scale2(across, 0.5f / turn.disc_radius), f2(0.5f, 0.5f));
    }
    builder_add_vertex(builder, position, normal, uv);
}

void revolve(mesh_builder *builder, const revolve_ring *rings, int ring_count, revolution turn) {
    assert(turn.sides >= 3);
    if (turn.faceted) {
        for (int side = 0; side < turn.sides; side++) {
            for (int i = 0; i < ring_count; i++)
                for (int edge = 0; edge < 2; edge++)
                    add_vertex(builder, rings[i], turn, (float)(side + edge), (float)side + 0.5f);
            builder_join_grid(builder, 2, ring_count);
        }
        return;
    }
    for (int i = 0; i < ring_count; i++) {
        // On the axis each side has a vertex of its own, which faces the middle of that side.
        float shift = rings[i].at.x != 0 ? 0 : i == 0 ? 0.5f : -0.5f;
        for (int side = 0; side <= turn.sides; side++)
            add_vertex(builder, rings[i], turn, (float)side, clampf((float)side + shift, 0, (float)turn.sides));
    }
    builder_join_grid(builder, turn.sides + 1, ring_count);
}

bool revolve_check_sides(int sides, report *report) {
    if (sides >= 3 && sides <= REVOLVE_MAX_SIDES) return true;
    return FAIL(report, "sides must be from 3 to %d, not %d", REVOLVE_MAX_SIDES, sides);
}
