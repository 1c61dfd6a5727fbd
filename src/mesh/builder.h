// Collects a generated surface piece by piece.
#pragma once

#include "mesh/mesh.h"

typedef struct builder_vertex {
    float3 position, normal;
    float2 uv;
} builder_vertex;

/// All zeros is empty. Its user bounds how much goes in.
typedef struct mesh_builder {
    ARRAY(builder_vertex) vertices;
    ARRAY(uint32_t) indices;
} mesh_builder;

/// Returns the vertex's index.
uint32_t builder_add_vertex(mesh_builder *builder, float3 position, float3 normal, float2 uv);
/// Leaves it out if two corners coincide, as at a pole.
void builder_add_triangle(mesh_builder *builder, uint32_t a, uint32_t b, uint32_t c);
/// Joins the last `columns` x `rows` vertices, which were added as text is read when seen from the front.
void builder_join_grid(mesh_builder *builder, int columns, int rows);
/// Frees the builder's arrays and returns the mesh, with tangents.
mesh *builder_finish(mesh_builder *builder, report *report);
