#include "mesh/mesh.h"

#include <assert.h>
#include <string.h>

// In the order of the attribute bits.
static const struct {
    size_t offset, size;
} streams[] = {
    {offsetof(mesh, normals), sizeof(float3)}, {offsetof(mesh, tangents), sizeof(float4)},
    {offsetof(mesh, uvs[0]), sizeof(float2)},  {offsetof(mesh, uvs[1]), sizeof(float2)},
    {offsetof(mesh, colors), sizeof(float4)},  {offsetof(mesh, anchors), sizeof(float4)},
    {offsetof(mesh, sway), sizeof(float)},
};

static char *stream(const mesh *mesh, size_t index) {
    char *values = NULL;
    memcpy(&values, (const char *)mesh + streams[index].offset, sizeof values);
    return values;
}

mesh *mesh_create(size_t vertex_count, size_t index_count, unsigned attributes, report *report) {
    if (vertex_count > MESH_MAX_VERTICES || index_count > MESH_MAX_INDICES) {
        report_error(report, "a mesh of %zu vertices and %zu indices is past the limit of %d and %d", vertex_count,
                     index_count, MESH_MAX_VERTICES, MESH_MAX_INDICES);
        return NULL;
    }
    mesh *mesh = NEW(struct mesh);
    *mesh =
        (struct mesh){.references = 1, .vertex_count = vertex_count, .index_count = index_count, .bounds = box_empty()};
    mesh->positions = try_allocate(vertex_count, sizeof(float3), report);
    mesh->indices = try_allocate(index_count, sizeof(uint32_t), report);
    if (mesh->positions && mesh->indices && mesh_add_attributes(mesh, attributes, report)) return mesh;
    mesh_release(mesh);
    return NULL;
}

bool mesh_add_attributes(mesh *mesh, unsigned attributes, report *report) {
    assert(attributes >> COUNT_OF(streams) == 0);
    for (size_t i = 0; i < COUNT_OF(streams); i++) {
        if (!(attributes >> i & 1) || stream(mesh, i)) continue;
        void *values = try_allocate(mesh->vertex_count, streams[i].size, report);
        if (!values) return false;
        memcpy((char *)mesh + streams[i].offset, &values, sizeof values);
    }
    return true;
}

unsigned mesh_attributes(const mesh *mesh) {
    unsigned attributes = 0;
    for (size_t i = 0; i < COUNT_OF(streams); i++) attributes |= stream(mesh, i) ? 1u << i : 0;
    return attributes;
}

static void gather(void *to, const void *from, size_t size, const uint32_t *origins, size_t count) {
    if (!origins) memcpy(to, from, count * size);
    for (size_t i = 0; origins && i < count; i++)
        memcpy((char *)to + i * size, (const char *)from + origins[i] * size, size);
}

mesh *mesh_gather(const mesh *source, const uint32_t *origins, size_t vertex_count, size_t index_count,
                  report *report) {
    assert(origins || vertex_count <= source->vertex_count);
    mesh *result = mesh_create(vertex_count, index_count, mesh_attributes(source), report);
    if (!result) return NULL;
    result->topology = source->topology;
    result->point_size = source->point_size;
    gather(result->positions, source->positions, sizeof(float3), origins, vertex_count);
    for (size_t i = 0; i < COUNT_OF(streams); i++)
        if (stream(source, i)) gather(stream(result, i), stream(source, i), streams[i].size, origins, vertex_count);
    mesh_changed(result);
    return result;
}

mesh *mesh_copy(const mesh *source, report *report) {
    mesh *result = mesh_gather(source, NULL, source->vertex_count, source->index_count, report);
    if (result) memcpy(result->indices, source->indices, source->index_count * sizeof(uint32_t));
    return result;
}

void mesh_swap_geometry(mesh *a, mesh *b) {
    assert(a->lod_count == 0 && b->lod_count == 0);
    const mesh old_a = *a, old_b = *b;
    *a = old_b;
    *b = old_a;
    a->references = old_a.references;
    b->references = old_b.references;
    a->revision = old_a.revision + 1;
    b->revision = old_b.revision + 1;
}

mesh *mesh_retain(mesh *mesh) {
    assert(!mesh || mesh->references > 0);
    if (mesh) mesh->references++;
    return mesh;
}

void mesh_release(mesh *mesh) {
    assert(!mesh || mesh->references > 0);
    if (!mesh || --mesh->references > 0) return;
    for (size_t i = 0; i < COUNT_OF(streams); i++) free(stream(mesh, i));
    for (int i = 0; i < mesh->lod_count; i++) free(mesh->lods[i].indices);
    mesh_release(mesh->seamless_proxy);
    mesh_release(mesh->box_proxy);
    free(mesh->positions);
    free(mesh->indices);
    free(mesh);
}

void mesh_changed(mesh *mesh) {
    box3 bounds = box_empty();
    for (size_t i = 0; i < mesh->vertex_count; i++) bounds = box_add(bounds, mesh->positions[i]);
    mesh->bounds = bounds;
    mesh->revision++;
}

static bool keeps_axes(const matrix *transform) {
    for (int row = 0; row < 3; row++) {
        int used = 0;
        for (int column = 0; column < 3; column++) used += transform->column[column].at[row] != 0;
        if (used > 1) return false;
    }
    return true;
}

box3 mesh_transformed_bounds(const mesh *mesh, const matrix *transform) {
    box3 bounds = box_empty();
    if (keeps_axes(transform) && !box_is_empty(mesh->bounds))
        return box_add(box_add(bounds, transform_point(transform, mesh->bounds.min)),
                       transform_point(transform, mesh->bounds.max));
    for (size_t i = 0; i < mesh->vertex_count; i++)
        bounds = box_add(bounds, transform_point(transform, mesh->positions[i]));
    return bounds;
}

box3 mesh_transformed_bulk(const mesh *mesh, const matrix *transform) {
    return mesh->has_strays ? box_transform(mesh->bulk, transform) : mesh_transformed_bounds(mesh, transform);
}
