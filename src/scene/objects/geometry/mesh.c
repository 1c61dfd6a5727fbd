#include "scene/objects/geometry/mesh.h"

#include "base/hash.h"
#include "scene/load/builder.h"

#include <string.h>

typedef struct mesh_data {
    value_list positions, triangles, normals, uvs, colors;
    mesh *mesh;
} mesh_data;

#define POINT_LIST(field, ...) POINTS(mesh_data, field, .max = MESH_OBJECT_MAX_POINTS, __VA_ARGS__)

static const property mesh_rows[] = {
    POINT_LIST(positions, .width = 3, .unit = "m", .help = "[x, y, z] of each vertex"),
    POINT_LIST(triangles, .width = 3,
               .help = "Three vertex numbers from 0 for each, anticlockwise from its front. If absent, the vertices "
                       "are taken in threes"),
    POINT_LIST(normals, .width = 3, .help = "[x, y, z] for each vertex. If absent, the faces are flat"),
    POINT_LIST(uvs, .width = 2, .help = "[u, v] for each vertex, from a picture's top left"),
    POINT_LIST(colors, .width = 3, .help = "Linear [r, g, b] for each vertex. It multiplies the base colour"),
};
static const property_table mesh_table = {ROWS(mesh_data, mesh_rows)};

static bool check_count(const char *key, value_list list, size_t vertex_count, report *report) {
    if (list.count == 0 || list.count == vertex_count) return true;
    return FAIL(report, "`%s` has %zu entries for %zu positions", key, list.count, vertex_count);
}

static bool check_mesh(const mesh_data *data, report *report) {
    size_t count = data->positions.count;
    if (data->triangles.count == 0 && count % 3 != 0)
        return FAIL(report, "%zu positions do not make whole triangles", count);
    const float *corners = data->triangles.items;
    for (size_t i = 0; i < data->triangles.count * 3; i++)
        if (corners[i] < 0 || corners[i] >= (float)count || corners[i] != floorf(corners[i]))
            return FAIL(report, "triangle %zu uses vertex %.10g, which is not one of the %zu", i / 3, corners[i],
                        count);
    const float3 *normals = data->normals.items;
    for (size_t i = 0; i < data->normals.count; i++)
        if (!(length3(normals[i]) > 0)) return FAIL(report, "normal %zu has no direction", i);
    const float *colors = data->colors.items;
    for (size_t i = 0; i < data->colors.count * 3; i++)
        if (colors[i] < 0) return FAIL(report, "colour %zu is negative", i / 3);
    return check_count("normals", data->normals, count, report) && check_count("uvs", data->uvs, count, report) &&
           check_count("colors", data->colors, count, report);
}

static mesh *make_mesh(const mesh_data *data, report *report) {
    size_t count = data->positions.count;
    unsigned attributes = (data->normals.count ? MESH_NORMALS : 0) | (data->uvs.count ? MESH_UVS : 0) |
                          (data->colors.count ? MESH_COLORS : 0);
    mesh *made = mesh_create(count, data->triangles.count ? data->triangles.count * 3 : count, attributes, report);
    if (!made) return NULL;
    const float *corners = data->triangles.items;
    for (size_t i = 0; i < made->index_count; i++)
        made->indices[i] = data->triangles.count ? (uint32_t)corners[i] : (uint32_t)i;
    memcpy(made->positions, data->positions.items, count * sizeof(float3));
    if (data->uvs.count) memcpy(made->uvs[0], data->uvs.items, count * sizeof(float2));
    const float3 *normals = data->normals.items, *colors = data->colors.items;
    for (size_t i = 0; i < data->normals.count; i++) made->normals[i] = normalize3(normals[i]);
    for (size_t i = 0; i < data->colors.count; i++) made->colors[i] = f4(colors[i].x, colors[i].y, colors[i].z, 1);
    mesh_changed(made);
    return made;
}

static bool build_mesh(builder *build, object *self) {
    mesh_data *data = self->data;
    if (!check_mesh(data, build_report(build))) return reader_locate(&build->in);
    if (data->positions.count == 0) return true;
    assets *cache = &build->scene->assets;
    uint64_t key = properties_hash(hash_text(0, self->type->name), &mesh_table, data);
    data->mesh = assets_find(cache, key);
    if (!data->mesh) data->mesh = assets_add_mesh(cache, key, make_mesh(data, build_report(build)));
    return data->mesh || reader_locate(&build->in);
}

static void emit_mesh(const object *self, const matrix *transform, frame *frame) {
    const mesh_data *data = self->data;
    if (data->mesh) object_emit_mesh(self, data->mesh, transform, frame);
}

const object_type mesh_type = {"mesh", "Triangles from lists of numbers", &mesh_table, .build = build_mesh,
                               .emit = emit_mesh};
