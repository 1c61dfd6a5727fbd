#include "device/cpu/clipping.h"

enum { PLANES = 7, MAX_CORNERS = 3 + PLANES };
static const float MAX_POINT_SIZE = 255;

/// x, y, z, w, the clip distance, and the weights of the primitive's three corners.
typedef struct polygon_vertex {
    double at[8];
} polygon_vertex;

typedef struct polygon {
    polygon_vertex vertices[MAX_CORNERS];
    int count;
} polygon;

typedef struct projected {
    screen_vertex screen;
    float3 weights;
    float2 point_coord;
} projected;

// The planes are the near one, the far one, the guard band's four, and the shader's own.
static double distance_inside(const polygon_vertex *vertex, int plane, float2 guard_band) {
    const double *p = vertex->at;
    if (plane < 2) return plane == 0 ? p[3] - p[2] : p[2];
    if (plane == PLANES - 1) return p[4];
    const int axis = plane / 2 - 1;
    return p[3] * guard_band.at[axis] + (plane % 2 ? p[axis] : -p[axis]);
}

// Always from the inside out, so that two triangles cut their common edge at the very same point.
static polygon_vertex crossing(const polygon_vertex *inside, const polygon_vertex *outside, double near, double far) {
    polygon_vertex cut;
    for (size_t i = 0; i < COUNT_OF(cut.at); i++)
        cut.at[i] = inside->at[i] + (outside->at[i] - inside->at[i]) * (near / (near - far));
    return cut;
}

// Sutherland and Hodgman's algorithm. An open polygon is a line or a point.
static void clip_to_plane(polygon *shape, int plane, float2 guard_band, bool is_closed) {
    double distances[MAX_CORNERS];
    bool crosses = false;
    for (int i = 0; i < shape->count; i++)
        crosses |= (distances[i] = distance_inside(&shape->vertices[i], plane, guard_band)) < 0;
    if (!crosses) return;
    const polygon whole = *shape;
    shape->count = 0;
    for (int i = 0; i < whole.count; i++) {
        const int next = (i + 1) % whole.count, in = distances[i] >= 0 ? i : next, out = i + next - in;
        if (in == i && shape->count < MAX_CORNERS && distances[i] >= 0)
            shape->vertices[shape->count++] = whole.vertices[i];
        if ((is_closed || next > 0) && distances[in] >= 0 && distances[out] < 0 && shape->count < MAX_CORNERS)
            shape->vertices[shape->count++] =
                crossing(&whole.vertices[in], &whole.vertices[out], distances[in], distances[out]);
    }
}

// As the fast path does it, to the last bit.
static bool project(const screen_mapping *mapping, const polygon_vertex *vertex, projected *made) {
    const double *p = vertex->at;
    const float inverse_w = 1 / (float)p[3], limit = (GUARD_BAND + 1) * FINE_PER_PIXEL;
    int32_t place[2];
    for (int axis = 0; axis < 2; axis++)
        place[axis] = (int32_t)rintf(clampf((float)p[axis] * inverse_w * mapping->scale.at[axis], -limit, limit)) +
                      mapping->offset[axis];
    *made = (projected){{place[0], place[1], saturate((float)p[2] * inverse_w), inverse_w},
                        .weights = f3((float)p[5], (float)p[6], (float)p[7])};
    return inverse_w > 0 && isfinite(inverse_w);
}

static screen_vertex snapped(const projected *vertex) {
    return (screen_vertex){vertex->screen.x >> FINE_BITS, vertex->screen.y >> FINE_BITS, .z = vertex->screen.z};
}

static int64_t doubled_area(screen_vertex a, screen_vertex b, screen_vertex c) {
    return (int64_t)(b.x - a.x) * (c.y - a.y) - (int64_t)(c.x - a.x) * (b.y - a.y);
}

static void bin_piece(const clip_context *context, const projected *a, const projected *b, const projected *c) {
    const screen_vertex p = snapped(a), q = snapped(b), r = snapped(c);
    const rectangle scissor = context->draw->pipeline.scissor;
    const int radius = context->sample_radius;
    const int left = maxi((mini(mini(p.x, q.x), r.x) - radius + SUBPIXELS - 1) >> SUBPIXEL_BITS, scissor.x);
    const int bottom = maxi((mini(mini(p.y, q.y), r.y) - radius + SUBPIXELS - 1) >> SUBPIXEL_BITS, scissor.y);
    const int right = mini((maxi(maxi(p.x, q.x), r.x) + radius) >> SUBPIXEL_BITS, scissor.x + scissor.width - 1);
    const int top = mini((maxi(maxi(p.y, q.y), r.y) + radius) >> SUBPIXEL_BITS, scissor.y + scissor.height - 1);
    if (left > right || bottom > top || doubled_area(p, q, r) == 0) return;
    bin_job *job = context->job;
    PUSH(job->pieces, (piece){{a->weights, b->weights, c->weights}, {a->point_coord, b->point_coord, c->point_coord}});
    const binned_triangle *header = &context->header;
    PUSH(job->triangles, (binned_triangle){{a->screen, b->screen, c->screen},
                                           header->draw,
                                           header->instance,
                                           header->primitive,
                                           job->number << PIECE_BITS | (uint32_t)job->pieces.count});
    bin_last_triangle(job, &context->grid, left, bottom, right, top);
}

static projected moved(projected vertex, int32_t x, int32_t y) {
    vertex.screen.x += x;
    vertex.screen.y += y;
    return vertex;
}

static void bin_quad(const clip_context *context, const projected corners[4]) {
    bin_piece(context, &corners[0], &corners[1], &corners[2]);
    bin_piece(context, &corners[2], &corners[1], &corners[3]);
}

// One pixel wide along its minor axis, so that it covers one pixel of each row or column.
static void bin_line(const clip_context *context, projected from, projected to) {
    const bool is_steep = abs(snapped(&to).y - snapped(&from).y) > abs(snapped(&to).x - snapped(&from).x);
    const int32_t x = is_steep ? FINE_PER_PIXEL / 2 : 0, y = FINE_PER_PIXEL / 2 - x;
    bin_quad(context, (projected[]){moved(from, -x, -y), moved(from, x, y), moved(to, -x, -y), moved(to, x, y)});
}

static void bin_point(const clip_context *context, projected center, float size) {
    const int32_t radius = (int32_t)(clampf(size, 1, MAX_POINT_SIZE) * (0.5f * FINE_PER_PIXEL));
    projected corners[4];
    for (int i = 0; i < 4; i++) {
        corners[i] = moved(center, i & 1 ? radius : -radius, i & 2 ? radius : -radius);
        corners[i].point_coord = f2(i & 1 ? 1 : 0, i & 2 ? 0 : 1);
    }
    bin_quad(context, corners);
}

// The edges are lifted by a pixel's worth of their face's slope, so that the face does not hide them.
static void bin_outline(const clip_context *context, projected *corners, int count) {
    const screen_vertex a = snapped(&corners[0]), b = snapped(&corners[1]), c = snapped(&corners[2]);
    const float area = (float)doubled_area(a, b, c), rounding = 1e-6f;
    if (area == 0 || is_culled(&context->draw->pipeline, area > 0)) return;
    const float along_x = (b.z - a.z) * (float)(c.y - a.y) - (c.z - a.z) * (float)(b.y - a.y);
    const float along_y = (c.z - a.z) * (float)(b.x - a.x) - (b.z - a.z) * (float)(c.x - a.x);
    const float lift = maxf(fabsf(along_x), fabsf(along_y)) * SUBPIXELS / fabsf(area);
    for (int i = 0; i < count; i++) corners[i].screen.z += lift + rounding * corners[i].screen.z;
    for (int i = 0; i < count; i++) bin_line(context, corners[i], corners[(i + 1) % count]);
}

void clip_primitive(const clip_context *context, const clip_vertex corners[3]) {
    const pipeline *pipeline = &context->draw->pipeline;
    const int count = corner_count(context->draw->indices->primitive);
    polygon shape;
    shape.count = count;
    for (int i = 0; i < count; i++) {
        const float4 p = corners[i].position;
        shape.vertices[i] = (polygon_vertex){{p.x, p.y, p.z, p.w, corners[i].clip_distance, i == 0, i == 1, i == 2}};
        if (!isfinite((double)p.x + p.y + p.z + p.w + corners[i].clip_distance)) return;
    }
    for (int plane = 0; plane < PLANES; plane++) clip_to_plane(&shape, plane, context->mapping.guard_band, count == 3);
    if (shape.count < count) return;
    projected kept[MAX_CORNERS] = {0};
    for (int i = 0; i < shape.count; i++)
        if (!project(&context->mapping, &shape.vertices[i], &kept[i])) return;
    if (count == 1) bin_point(context, kept[0], corners[0].point_size);
    if (count == 2) bin_line(context, kept[0], kept[1]);
    if (count == 3 && pipeline->wireframe) bin_outline(context, kept, shape.count);
    for (int i = 2; count == 3 && !pipeline->wireframe && i < shape.count; i++)
        if (!is_culled(pipeline, doubled_area(snapped(&kept[0]), snapped(&kept[i - 1]), snapped(&kept[i])) > 0))
            bin_piece(context, &kept[0], &kept[i - 1], &kept[i]);
}
