#include "device/cpu/kernels/hits.h"

#include "device/cpu/kernels/program.h"

enum { BATCH_GROUPS = BATCH_TRIANGLES / LANES };

void place_vertices(const recorded_draw *draw, const instance_data *instance, size_t count, float3 *positions) {
    for (size_t first = 0; first < count; first += CLUSTER_MAX_VERTICES) {
        const int taken = count - first < CLUSTER_MAX_VERTICES ? (int)(count - first) : CLUSTER_MAX_VERTICES;
        uint32_t vertices[CLUSTER_MAX_VERTICES];
        for (int i = 0; i < CLUSTER_MAX_VERTICES; i++) vertices[i] = (uint32_t)first + (uint32_t)mini(i, taken - 1);
        vertex_row rows[POSITION_ROWS];
        draw->shader->program->position(draw->shader->inputs,
                                        &(vertex_batch){draw->streams, vertices, instance, .count = taken}, rows);
        for (int i = 0; i < taken; i++) positions[first + i] = f3(rows[0][i], rows[1][i], rows[2][i]);
    }
}

// Each hit is a triangle of its own, whose planes give its barycentrics at its frag_coord.
INLINE void set_planes(triangle_batch *batch, int triangle, const ray_hit *hit) {
    const float2 *slopes = hit->weight_slopes;
    const float3 planes[3] = {
        f3(-slopes[0].x - slopes[0].y, -slopes[1].x - slopes[1].y, 1 - hit->weights.x - hit->weights.y),
        f3(slopes[0].x, slopes[1].x, hit->weights.x), f3(slopes[0].y, slopes[1].y, hit->weights.y)};
    UNROLLED for (int corner = 0; corner < 3; corner++) {
        const float3 plane = planes[corner];
        batch->planes[corner][0][triangle] = plane.x;
        batch->planes[corner][1][triangle] = plane.y;
        batch->planes[corner][2][triangle] = plane.z - plane.x * hit->frag_coord.x - plane.y * hit->frag_coord.y;
    }
    batch->facing[triangle] = hit->is_front ? 1 : -1;
}

// Lanes that are not in use repeat the first hit of their group.
static void run_stages(const recorded_draw *draw, const cpu_stages *stages, const instance_data *instances,
                       ray_hit *const *hits, int count, fragment_group *groups) {
    triangle_batch batch;
    batch.count = count;
    batch.origin = f2(0, 0);
    uint32_t vertices[3 * BATCH_TRIANGLES + LANES], owners[3 * BATCH_TRIANGLES + LANES];
    for (int i = 0; i < count; i++) {
        set_planes(&batch, i, hits[i]);
        UNROLLED for (int corner = 0; corner < 3; corner++) {
            vertices[corner * count + i] = draw->indices->indices[(size_t)hits[i]->triangle * 3 + corner];
            owners[corner * count + i] = hits[i]->instance;
        }
    }
    const size_t corners = 3 * (size_t)count;
    store_int(vertices + corners, splat_int((int32_t)draw->indices->indices[0]));
    store_int(owners + corners, splat_int((int32_t)hits[0]->instance));
    stages->varyings(draw->shader->inputs, &(vertex_batch){draw->streams, vertices, instances, owners, 3 * count},
                     batch.varyings);
    for (int first = 0; first < count; first += LANES) {
        fragment_group *group = &groups[first / LANES];
        group->mask = LANE_NUMBERS < count - first;
        group->triangles = LANE_NUMBERS & group->mask;
        group->first_triangle = first;
        group->is_run = false;
        UNROLLED for (int lane = 0; lane < LANES; lane++) {
            const float2 at = hits[first + group->triangles[lane]]->frag_coord;
            group->x[lane] = at.x;
            group->y[lane] = at.y;
        }
    }
    stages->fragments(draw->shader->inputs, &batch, groups, (count + LANES - 1) / LANES);
}

// One output for each lane.
INLINE void take_outputs(const fragment_group *group, shader_output outputs[LANES]) {
    UNROLLED for (int color = 0; color < 2; color++) {
        const vtexel quads = transposed(group->colors[color]);
        UNROLLED for (int i = 0; i < 4; i++)
            store_halves(&outputs[i].vectors[color], &outputs[i + LANES - 4].vectors[color], quads.c[i]);
    }
}

void shade_hits(const recorded_draw *draw, const instance_data *instances, ray_hit *const *hits, int count) {
    for (int first = 0; first < count; first += BATCH_TRIANGLES) {
        const int taken = mini(count - first, BATCH_TRIANGLES);
        fragment_group groups[BATCH_GROUPS];
        run_stages(draw, draw->shader->program->shading, instances, hits + first, taken, groups);
        for (int at = 0; at < taken; at += LANES) {
            shader_output outputs[LANES];
            take_outputs(&groups[at / LANES], outputs);
            const unsigned kept = lane_bits(groups[at / LANES].mask);
            for (int lane = 0; lane < mini(taken - at, LANES); lane++)
                hits[first + at + lane]->output = kept >> lane & 1 ? outputs[lane] : (shader_output){0};
        }
    }
}

bool covers_hit(const recorded_draw *draw, const instance_data *instances, ray_hit *hit) {
    fragment_group group;
    run_stages(draw, draw->shader->program->coverage, instances, &hit, 1, &group);
    return v_any(group.mask);
}

void shade_items(const bound_shader *shader, int count, shader_output *outputs) {
    for (int first = 0; first < count; first += BATCH_TRIANGLES) {
        const int taken = mini(count - first, BATCH_TRIANGLES), group_count = (taken + LANES - 1) / LANES;
        fragment_group groups[BATCH_GROUPS];
        for (int i = 0; i < group_count; i++) {
            const vint items = LANE_NUMBERS + (first + i * LANES);
            groups[i].mask = items < count;
            groups[i].x = v_to_float(v_min_int(items, splat_int(count - 1))) + 0.5f;
            groups[i].y = splat_float(0.5f);
            groups[i].is_run = false;
        }
        shader->program->shading->fragments(shader->inputs, NULL, groups, group_count);
        shader_output whole[BATCH_TRIANGLES];
        for (int i = 0; i < group_count; i++) take_outputs(&groups[i], whole + i * LANES);
        memcpy(outputs + first, whole, (size_t)taken * sizeof *whole);
    }
}
