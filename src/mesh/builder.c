#include "mesh/builder.h"

#include "mesh/tangents.h"

#include <assert.h>

uint32_t builder_add_vertex(mesh_builder *builder, float3 position, float3 normal, float2 uv) {
    // Adding zero turns -0 into 0, so that equal positions have equal bits.
    PUSH(builder->vertices, (builder_vertex){add3(position, splat3(0)), normal, uv});
    return (uint32_t)builder->vertices.count - 1;
}

static bool coincide(const mesh_builder *builder, uint32_t a, uint32_t b) {
    float3 p = builder->vertices.items[a].position, q = builder->vertices.items[b].position;
    return p.x == q.x && p.y == q.y && p.z == q.z;
}

void builder_add_triangle(mesh_builder *builder, uint32_t a, uint32_t b, uint32_t c) {
    assert(a < builder->vertices.count && b < builder->vertices.count && c < builder->vertices.count);
    if (coincide(builder, a, b) || coincide(builder, b, c) || coincide(builder, c, a)) return;
    PUSH(builder->indices, a);
    PUSH(builder->indices, b);
    PUSH(builder->indices, c);
}

void builder_join_grid(mesh_builder *builder, int columns, int rows) {
    assert((size_t)columns * (size_t)rows <= builder->vertices.count);
    uint32_t first = (uint32_t)builder->vertices.count - (uint32_t)(columns * rows);
    for (int row = 0; row + 1 < rows; row++) {
        for (int column = 0; column + 1 < columns; column++) {
            uint32_t top = first + (uint32_t)(row * columns + column), bottom = top + (uint32_t)columns;
            builder_add_triangle(builder, top, bottom, bottom + 1);
            builder_add_triangle(builder, top, bottom + 1, top + 1);
        }
    }
}

mesh *builder_finish(mesh_builder *builder, report *report) {
    mesh *result = mesh_create(builder->vertices.count, builder->indices.count, MESH_NORMALS | MESH_UVS, report);
    if (result) {
        for (size_t i = 0; i < result->vertex_count; i++) {
            result->positions[i] = builder->vertices.items[i].position;
            result->normals[i] = builder->vertices.items[i].normal;
            result->uvs[0][i] = builder->vertices.items[i].uv;
        }
        for (size_t i = 0; i < result->index_count; i++) result->indices[i] = builder->indices.items[i];
    }
    free(builder->vertices.items);
    free(builder->indices.items);
    *builder = (mesh_builder){0};
    if (result && mesh_generate_tangents(result, 0, report)) return result;
    mesh_release(result);
    return NULL;
}
