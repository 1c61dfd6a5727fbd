#include "scene/objects/geometry/lines.h"

#include "base/hash.h"
#include "scene/load/builder.h"

enum { MAX_POINTS = 500000, MAX_TUBES = 100000 };
/// A tube is a capsule: rings of vertices from pole to pole. Its round ends close the joints of a strip.
enum { SIDES = 8, RINGS = 6, TUBE_VERTICES = SIDES * RINGS, TUBE_INDICES = 6 * SIDES * (RINGS - 2) };

typedef enum line_join { JOIN_PAIRS, JOIN_STRIP, JOIN_LOOP } line_join;

typedef struct lines_data {
    value_list points, colors;
    line_join join;
    float width, opacity;
    float3 color;

    mesh *mesh;
    material surface;
} lines_data;

static const char *const join_names[] = {"pairs", "strip", "loop", NULL};

static const property lines_rows[] = {
    POINTS(lines_data, points, .width = 3, .max = MAX_POINTS, .unit = "m", .help = "[x, y, z] of each point"),
    CHOICE(lines_data, join, .choices = join_names, .fixed = true,
           .help =
               "`pairs` makes a segment of each two points. `strip` joins each to the next, and `loop` closes that"),
    FLOAT(lines_data, width, .fixed = true, .unit = "m", .help = "Above 0 they are round tubes. 0 is one pixel wide"),
    COLOR(lines_data, color, .initial = {1, 1, 1}, .help = "Their colour, which is unlit. A `material` replaces it"),
    POINTS(lines_data, colors, .width = 3, .max = MAX_POINTS,
           .help = "Linear [r, g, b] for each point. It multiplies the colour"),
    FLOAT(lines_data, opacity, .initial = {1}, .max = 1, .help = "How much they hide of what is behind"),
};
static const property_table lines_table = {ROWS(lines_data, lines_rows)};

static size_t segment_count(const lines_data *data) {
    const size_t count = data->points.count;
    return data->join == JOIN_PAIRS ? count / 2 : count < 2 ? 0 : count - (data->join == JOIN_STRIP);
}

/// The point at `end`, which is 0 or 1, of a segment.
static size_t segment_point(const lines_data *data, size_t segment, size_t end) {
    return ((data->join == JOIN_PAIRS ? 2 * segment : segment) + end) % data->points.count;
}

static bool check_lines(const lines_data *data, report *report) {
    const size_t count = data->points.count;
    if (data->join == JOIN_PAIRS && count % 2 != 0)
        return FAIL(report, "%zu points do not make pairs; set `join` to \"strip\" to join each to the next", count);
    if (data->colors.count != 0 && data->colors.count != count)
        return FAIL(report, "`colors` has %zu entries for %zu points", data->colors.count, count);
    for (size_t i = 0; i < 3 * data->colors.count; i++)
        if (((const float *)data->colors.items)[i] < 0) return FAIL(report, "colour %zu is negative", i / 3);
    return data->width == 0 || segment_count(data) <= MAX_TUBES ||
           FAIL(report, "past the limit of %d segments with a `width`", MAX_TUBES);
}

static void set_vertex(mesh *made, size_t vertex, const lines_data *data, size_t point, float3 shift) {
    made->positions[vertex] = add3(((const float3 *)data->points.items)[point], shift);
    if (made->colors) made->colors[vertex] = with_w(((const float3 *)data->colors.items)[point], 1);
}

static void fill_hairlines(mesh *made, const lines_data *data) {
    made->topology = MESH_LINES;
    for (size_t i = 0; i < made->vertex_count; i++) set_vertex(made, i, data, i, splat3(0));
    for (size_t i = 0; i < made->index_count; i++) made->indices[i] = (uint32_t)segment_point(data, i / 2, i % 2);
}

static void fill_tube(mesh *made, const lines_data *data, size_t segment) {
    const float3 *points = data->points.items;
    float3 along = normalize3(sub3(points[segment_point(data, segment, 1)], points[segment_point(data, segment, 0)]));
    if (!(length3(along) > 0)) along = f3(0, 1, 0);
    const float3 across = perpendicular3(along), up = cross3(along, across);
    uint32_t *index = made->indices + segment * TUBE_INDICES, vertex = (uint32_t)segment * TUBE_VERTICES;
    for (int ring = 0; ring < RINGS; ring++)
        for (int side = 0; side < SIDES; side++, vertex++) {
            const int end = ring >= RINGS / 2;
            const float latitude = PI * ((float)(ring - end) / (RINGS - 2) - 0.5f),
                        angle = 2 * PI * (float)side / SIDES;
            const float3 outward = add_scaled3(scale3(across, cosf(angle)), up, sinf(angle));
            made->normals[vertex] = add_scaled3(scale3(outward, cosf(latitude)), along, sinf(latitude));
            set_vertex(made, vertex, data, segment_point(data, segment, end),
                       scale3(made->normals[vertex], data->width / 2));
            const uint32_t next = vertex - side + (side + 1) % SIDES;
            const uint32_t quad[] = {vertex, next, next + SIDES, vertex, next + SIDES, vertex + SIDES};
            // Beside a pole, half of each quad has no area.
            for (int i = ring == 0 ? 3 : 0; ring < RINGS - 1 && i < (ring == RINGS - 2 ? 3 : 6); i++)
                *index++ = quad[i];
        }
}

static mesh *make_lines(const lines_data *data, report *report) {
    const size_t segments = segment_count(data);
    const unsigned colors = data->colors.count ? MESH_COLORS : 0;
    mesh *made = data->width > 0
                     ? mesh_create(segments * TUBE_VERTICES, segments * TUBE_INDICES, colors | MESH_NORMALS, report)
                     : mesh_create(data->points.count, 2 * segments, colors, report);
    if (!made) return NULL;
    if (data->width == 0) fill_hairlines(made, data);
    for (size_t i = 0; data->width > 0 && i < segments; i++) fill_tube(made, data, i);
    mesh_changed(made);
    return made;
}

static bool build_lines(builder *build, object *self) {
    lines_data *data = self->data;
    if (!check_lines(data, build_report(build))) return reader_locate(&build->in);
    if (segment_count(data) == 0) return true;
    assets *cache = &build->scene->assets;
    const uint64_t key = properties_hash(hash_text(0, self->type->name), &lines_table, data);
    data->mesh = assets_find(cache, key);
    if (!data->mesh) data->mesh = assets_add_mesh(cache, key, make_lines(data, build_report(build)));
    return data->mesh || reader_locate(&build->in);
}

static void emit_lines(const object *self, const matrix *transform, frame *frame) {
    static const lod_mesh no_lods[1]; // Simplifying would eat thin tubes away.
    lines_data *data = self->data;
    if (!data->mesh) return;
    data->surface = object_unlit_material(self, data->color, data->opacity);
    frame_add_item(frame, (frame_item){.mesh = data->mesh,
                                       .lod_meshes = no_lods,
                                       .material = &data->surface,
                                       .transform = *transform,
                                       .id = self->id,
                                       .moves = self->moves,
                                       .casts_shadow = self->values.cast_shadow && data->width > 0});
}

const object_type lines_type = {"lines", "Line segments, as hairlines or tubes", &lines_table, .build = build_lines,
                                .emit = emit_lines};
