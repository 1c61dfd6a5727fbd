#include "device/cpu/kernels/geometry.h"

#include "device/cpu/clipping.h"
#include "device/cpu/kernels/edges.h"
#include "device/cpu/kernels/program.h"

typedef struct cluster_vertices {
    vertex_row clip[POSITION_ROWS];
    screen_vertex screen[CLUSTER_MAX_VERTICES]; ///< With an inverse_w of 0 where it needs clipping.
    int32_t outcodes[CLUSTER_MAX_VERTICES];     ///< A bit for each plane that it lies outside.
} cluster_vertices;

// Returns whether any of them may be seen.
static bool project_vertices(cluster_vertices *vertices, int count, const screen_mapping *mapping) {
    vint common = splat_int(-1);
    for (int at = 0; at < count; at += LANES) {
        const vfloat x = load_float(vertices->clip[0] + at), y = load_float(vertices->clip[1] + at);
        const vfloat z = load_float(vertices->clip[2] + at), w = load_float(vertices->clip[3] + at);
        const vfloat clip_distance = load_float(vertices->clip[ROW_CLIP_DISTANCE] + at), inverse_w = 1 / w;
        const vint outcode = ((x < -w) & 1) | ((x > w) & 2) | ((y < -w) & 4) | ((y > w) & 8) | ((z < 0) & 16) |
                             ((z > w) & 32) | ((clip_distance < 0) & 64);
        common &= outcode;
        store_int(vertices->outcodes + at, outcode);
        // NaN fails each of these tests.
        const vfloat screen_x = x * inverse_w, screen_y = y * inverse_w;
        const vint is_plain = (v_abs(screen_x) <= mapping->guard_band.x) & (v_abs(screen_y) <= mapping->guard_band.y) &
                              (z >= 0) & (z <= w) & (clip_distance >= 0);
        const vtexel quads = transposed(
            (vtexel){{(vfloat)(((v_to_int(v_round(screen_x * mapping->scale.x)) & is_plain) + mapping->offset[0])),
                      (vfloat)(((v_to_int(v_round(screen_y * mapping->scale.y)) & is_plain) + mapping->offset[1])),
                      v_min(z * inverse_w, splat_float(1)), (vfloat)((vint)inverse_w & is_plain)}});
        UNROLLED for (int i = 0; i < 4; i++)
            store_halves(&vertices->screen[at + i], &vertices->screen[at + i + LANES - 4], quads.c[i]);
    }
    int32_t outside = -1;
    for (int i = 0; i < LANES; i++) outside &= common[i];
    return outside == 0;
}

static void bin_slowly(clip_context *context, const cluster_vertices *vertices, const uint8_t corners[3],
                       uint32_t primitive) {
    enum { SIDES = 15 }; // A point's square may reach in from beyond those.
    const int32_t outside =
        vertices->outcodes[corners[0]] & vertices->outcodes[corners[1]] & vertices->outcodes[corners[2]];
    if (outside & (context->draw->indices->primitive == PRIMITIVE_POINTS ? ~SIDES : -1)) return;
    clip_vertex given[3];
    for (int i = 0; i < 3; i++) {
        for (int row = 0; row < 4; row++) given[i].position.at[row] = vertices->clip[row][corners[i]];
        given[i].clip_distance = vertices->clip[ROW_CLIP_DISTANCE][corners[i]];
        given[i].point_size = vertices->clip[ROW_POINT_SIZE][corners[i]];
    }
    context->header.primitive = primitive;
    clip_primitive(context, given);
}

static void bin_triangles(clip_context *context, const cluster_vertices *vertices, const cluster *cluster, int count) {
    const pipeline *pipeline = &context->draw->pipeline;
    const vint keeps_anticlockwise = splat_bool(!is_culled(pipeline, true)),
               keeps_clockwise = splat_bool(!is_culled(pipeline, false));
    bin_job *job = context->job;
    for (int first = 0; first < count; first += LANES) {
        const uint8_t(*corners)[3] = cluster->corners + first;
        triangles t;
        UNROLLED for (int corner = 0; corner < 3; corner++) {
            addresses from;
            UNROLLED for (int i = 0; i < LANES; i++) from.at[i] = (const char *)&vertices->screen[corners[i][corner]];
            load_corner(&t, corner, &from, 0);
        }
        const vfloat area = doubled_area(&t);
        const pixel_bounds bounds = bounds_within(&t, context->sample_radius, pipeline->scissor);
        const vint is_plain = v_min(v_min(t.inverse_w[0], t.inverse_w[1]), t.inverse_w[2]) > 0;
        const vint shows = (((area > 0) & keeps_anticlockwise) | ((area < 0) & keeps_clockwise)) &
                           (bounds.left <= bounds.right) & (bounds.bottom <= bounds.top);
        const unsigned plain = lane_bits(is_plain);
        EACH_LANE(i, lane_bits((shows | ~is_plain) & (LANE_NUMBERS < count - first))) {
            const uint32_t primitive = cluster->first_primitive + first + i;
            if (!(plain >> i & 1)) {
                bin_slowly(context, vertices, corners[i], primitive);
                continue;
            }
            if (job->triangles.count == job->triangles.capacity) RESERVE(job->triangles, 1);
            job->triangles.items[job->triangles.count++] = (binned_triangle){
                {vertices->screen[corners[i][0]], vertices->screen[corners[i][1]], vertices->screen[corners[i][2]]},
                context->header.draw,
                context->header.instance,
                primitive,
                0};
            bin_last_triangle(job, &context->grid, bounds.left[i], bounds.bottom[i], bounds.right[i], bounds.top[i]);
        }
    }
}

// A draw may take only the first of a cluster's primitives, and those use only the first of its vertices.
static int vertices_used(const cluster *cluster, int primitives) {
    if (primitives == cluster->primitive_count) return cluster->vertex_count;
    int last = 0;
    for (int i = 0; i < primitives; i++)
        for (int corner = 0; corner < 3; corner++) last = maxi(last, cluster->corners[i][corner]);
    return last + 1;
}

void bin_cluster(const recording *recording, bin_job *job, draw_cursor at) {
    const recorded_draw *draw = &recording->draws.items[at.draw];
    const cluster *cluster = &draw->indices->clusters.items[at.cluster];
    const int count = mini(cluster->primitive_count, (int)(draw->primitive_count - cluster->first_primitive));
    const uint32_t instance = draw->first_instance + at.instance;
    clip_context context = {job,  tile_grid_over(recording->viewport), screen_mapping_of(recording->viewport),
                            draw, sample_radius(recording->samples),   {.draw = at.draw, .instance = instance}};
    const vertex_batch batch = {draw->streams, cluster->vertices, &recording->instances.items[instance],
                                .count = vertices_used(cluster, count)};
    cluster_vertices vertices;
    draw->shader->program->position(draw->shader->inputs, &batch, vertices.clip);
    const bool may_show = project_vertices(&vertices, batch.count, &context.mapping);
    if (draw->indices->primitive == PRIMITIVE_TRIANGLES && !draw->pipeline.wireframe) {
        if (may_show) bin_triangles(&context, &vertices, cluster, count);
        return;
    }
    for (int i = 0; i < count; i++) bin_slowly(&context, &vertices, cluster->corners[i], cluster->first_primitive + i);
}
