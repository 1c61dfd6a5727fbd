#include "scene/objects/geometry/mesh.h"

#include "base/hash.h"
#include "scene/load/builder.h"

#include <string.h>

enum { MAX_WRITTEN_POINTS = 500000 }; // JSON takes a kilobyte for each.

typedef struct mesh_data {
    mesh_arrays arrays; ///< First, so that rows can name its members.
    bool deforms;
    mesh *mesh;
} mesh_data;

#define POINT_LIST(field, ...) \
    PACKED(mesh_arrays, field, .max = MAX_WRITTEN_POINTS, .file_max = MESH_MAX_VERTICES, __VA_ARGS__)

static const property mesh_rows[] = {
    POINT_LIST(positions, .width = 3, .unit = "m", .absent = "required",
               .help = "[x, y, z] of each vertex. This list and the next four may each be a `.npy` file"),
    POINT_LIST(triangles, .width = 3, .absent = "the vertices in threes",
               .help = "Three vertex numbers from 0 for each triangle, anticlockwise from its front"),
    POINT_LIST(normals, .width = 3, .absent = "flat faces", .help = "[x, y, z] for each vertex"),
    POINT_LIST(uvs, .width = 2, .help = "[u, v] for each vertex, from a picture's top left"),
    POINT_LIST(colors, .width = 3, .help = "Linear [r, g, b] for each vertex. It multiplies the base colour"),
    BOOL(mesh_data, deforms, .fixed = true,
         .help = "A program keeps replacing its vertices, so no time is spent on making LODs of it"),
};
static const property_table mesh_table = {ROWS(mesh_data, mesh_rows)};

static bool check_attribute(const char *key, const packed_array *array, size_t vertex_count, report *report) {
    if (array->count != 0 && array->count != vertex_count)
        return FAIL(report, "`%s` has %zu entries for %zu positions", key, array->count, vertex_count);
    for (size_t i = 0; i < array->count; i++)
        for (int k = 0; k < array->width; k++)
            if (!(fabs(packed_number(array, i, k)) <= ANY))
                return FAIL(report, "%s[%zu]: %g is not a number within %g of 0", key, i, packed_number(array, i, k),
                            ANY);
    return true;
}

static float3 point_at(const packed_array *array, size_t index) {
    float3 point = {0};
    for (int k = 0; k < array->width; k++) point.at[k] = (float)packed_number(array, index, k) + 0.0f; // Never -0.
    return point;
}

static bool check_arrays(const mesh_arrays *arrays, report *report) {
    const size_t count = arrays->positions.count;
    if (count > MESH_MAX_VERTICES || arrays->triangles.count > MESH_MAX_INDICES / 3)
        return FAIL(report, "it is past the limit of %d vertices or triangles", MESH_MAX_VERTICES);
    if (arrays->triangles.count == 0 && count % 3 != 0)
        return FAIL(report, "%zu positions do not make whole triangles", count);
    if (!check_attribute("positions", &arrays->positions, count, report) ||
        !check_attribute("normals", &arrays->normals, count, report) ||
        !check_attribute("uvs", &arrays->uvs, count, report) ||
        !check_attribute("colors", &arrays->colors, count, report))
        return false;
    for (size_t i = 0; i < arrays->triangles.count; i++)
        for (int k = 0; k < 3; k++) {
            const double corner = packed_number(&arrays->triangles, i, k);
            if (corner < 0 || corner >= (double)count || corner != (uint32_t)corner)
                return FAIL(report, "triangle %zu uses vertex %.10g, which is not one of the %zu", i, corner, count);
        }
    for (size_t i = 0; i < arrays->normals.count; i++)
        if (!(length3(point_at(&arrays->normals, i)) > 0)) return FAIL(report, "normal %zu has no direction", i);
    for (size_t i = 0; i < arrays->colors.count; i++)
        if (max_component3(scale3(point_at(&arrays->colors, i), -1)) > 0)
            return FAIL(report, "colour %zu is negative", i);
    return true;
}

// One that is of unit length stays as it is, so that a saved mesh opens with the very same normals.
static float3 unit_normal(float3 normal) {
    return fabsf(dot3(normal, normal) - 1) < 1e-6f ? normal : normalize3(normal);
}

static mesh *make_mesh(const mesh_arrays *arrays, report *report) {
    const size_t count = arrays->positions.count, triangles = arrays->triangles.count;
    unsigned attributes = (arrays->normals.count ? MESH_NORMALS : 0) | (arrays->uvs.count ? MESH_UVS : 0) |
                          (arrays->colors.count ? MESH_COLORS : 0);
    mesh *made = mesh_create(count, triangles ? triangles * 3 : count, attributes, report);
    if (!made) return NULL;
    for (size_t i = 0; i < made->index_count; i++)
        made->indices[i] = triangles ? (uint32_t)packed_number(&arrays->triangles, i / 3, (int)(i % 3)) : (uint32_t)i;
    for (size_t i = 0; i < count; i++) made->positions[i] = point_at(&arrays->positions, i);
    for (size_t i = 0; i < arrays->normals.count; i++) made->normals[i] = unit_normal(point_at(&arrays->normals, i));
    for (size_t i = 0; i < arrays->uvs.count; i++) {
        const float3 uv = point_at(&arrays->uvs, i);
        made->uvs[0][i] = f2(uv.x, uv.y);
    }
    for (size_t i = 0; i < arrays->colors.count; i++) {
        const float3 color = point_at(&arrays->colors, i);
        made->colors[i] = f4(color.x, color.y, color.z, 1);
    }
    mesh_changed(made);
    return made;
}

static void put_array(json_object *keys, const char *key, packed_array array) {
    json_object_object_add(keys, key, array.count > 0 ? packed_to_json(array) : NULL);
}

// The keys point into the mesh that will be drawn, so the numbers are held once.
json_object *mesh_keys_from_arrays(const object *self, const mesh_arrays *arrays, report *report) {
    mesh *made = check_arrays(arrays, report) ? make_mesh(arrays, report) : NULL;
    if (!made) return NULL;
    made->deforms = self && ((const mesh_data *)self->data)->deforms;
    json_object *keys = json_object_new_object();
    put_array(keys, "positions", (packed_array){made->positions, arrays->positions.count, 3, 3, false, made});
    put_array(keys, "triangles", (packed_array){made->indices, arrays->triangles.count, 3, 3, true, made});
    put_array(keys, "normals", (packed_array){made->normals, arrays->normals.count, 3, 3, false, made});
    put_array(keys, "uvs", (packed_array){made->uvs[0], arrays->uvs.count, 2, 2, false, made});
    put_array(keys, "colors", (packed_array){made->colors, arrays->colors.count, 3, 4, false, made});
    mesh_release(made);
    return keys;
}

// The mesh that all the keys point into, or null if one has been changed since.
static mesh *ready_mesh(const mesh_data *data) {
    const mesh_arrays *arrays = &data->arrays;
    mesh *owner = arrays->positions.owner;
    if (!owner || owner->deforms != data->deforms || arrays->normals.items != owner->normals ||
        arrays->uvs.items != owner->uvs[0] || arrays->colors.items != owner->colors)
        return NULL;
    if (arrays->triangles.items) return arrays->triangles.owner == owner ? owner : NULL;
    for (size_t i = 0; i < owner->index_count; i++)
        if (owner->indices[i] != i) return NULL;
    return owner->index_count == owner->vertex_count ? owner : NULL;
}

static bool build_mesh(builder *build, object *self) {
    mesh_data *data = self->data;
    assets *cache = &build->scene->assets;
    mesh *ready = ready_mesh(data);
    if (!ready && !check_arrays(&data->arrays, build_report(build))) return reader_locate(&build->in);
    if (data->arrays.positions.count == 0) return true;
    uint64_t key = hash_text(0, self->type->name);
    key = ready ? hash_mix(key, (uintptr_t)ready) : properties_hash(key, &mesh_table, data);
    data->mesh = assets_find(cache, key);
    if (data->mesh) return true;
    data->mesh =
        assets_add_mesh(cache, key, ready ? mesh_retain(ready) : make_mesh(&data->arrays, build_report(build)));
    if (data->mesh) data->mesh->deforms = data->deforms;
    return data->mesh || reader_locate(&build->in);
}

static void emit_mesh(const object *self, const matrix *transform, frame *frame) {
    const mesh_data *data = self->data;
    if (data->mesh) object_emit_mesh(self, data->mesh, transform, frame);
}

const object_type mesh_type = {"mesh", "Triangles from lists of numbers", &mesh_table, .build = build_mesh,
                               .emit = emit_mesh};
