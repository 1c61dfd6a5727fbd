// What a sound mesh must satisfy.
#pragma once

#include "support/support.h"

#include "mesh/normals.h"

static inline float3 corner_of(const mesh *mesh, size_t index) { return mesh->positions[mesh->indices[index]]; }

static inline float3 area_vector(const mesh *mesh, size_t first_index) {
    float3 origin = corner_of(mesh, first_index);
    return scale3(
        cross3(sub3(corner_of(mesh, first_index + 1), origin), sub3(corner_of(mesh, first_index + 2), origin)), 0.5f);
}

static inline double volume_of(const mesh *mesh) {
    double volume = 0;
    for (size_t i = 0; i < mesh->index_count; i += 3) volume += dot3(area_vector(mesh, i), corner_of(mesh, i)) / 3;
    return volume;
}

static inline double area_of(const mesh *mesh) {
    double area = 0;
    for (size_t i = 0; i < mesh->index_count; i += 3) area += length3(area_vector(mesh, i));
    return area;
}

static inline int compare_edges(const void *a, const void *b) {
    return (*(const uint64_t *)a > *(const uint64_t *)b) - (*(const uint64_t *)a < *(const uint64_t *)b);
}

/// Counts the edges, between exact positions, that no edge runs back along.
static inline size_t count_open_edges(const mesh *mesh, const uint32_t *indices, size_t count) {
    report report = {0};
    uint32_t *places = mesh_number_positions(mesh, &report);
    uint64_t *edges = allocate(count, sizeof *edges);
    for (size_t i = 0; i < count; i++)
        edges[i] = (uint64_t)places[indices[i]] << 32 | places[indices[i % 3 == 2 ? i - 2 : i + 1]];
    qsort(edges, count, sizeof *edges, compare_edges);
    size_t open = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t back = edges[i] << 32 | edges[i] >> 32;
        open += !bsearch(&back, edges, count, sizeof *edges, compare_edges);
    }
    free(edges);
    free(places);
    return open;
}

static inline void assert_closed(const mesh *mesh) {
    assert_int_equal(count_open_edges(mesh, mesh->indices, mesh->index_count), 0);
}

/// Unit normals within `min_cosine` of their faces, and unit tangents at right angles to them.
static inline void assert_shaded(const mesh *mesh, float min_cosine) {
    for (size_t i = 0; i < mesh->index_count; i++) {
        float3 normal = mesh->normals[mesh->indices[i]], tangent = mesh->tangents[mesh->indices[i]].xyz;
        ASSERT_NEAR(length3(normal), 1, 1e-4);
        ASSERT_NEAR(length3(tangent), 1, 1e-4);
        ASSERT_NEAR(dot3(normal, tangent), 0, 1e-3);
        float cosine = dot3(normal, normalize3(area_vector(mesh, i - i % 3)));
        REQUIRE(cosine >= min_cosine, "corner %zu's normal meets its face at a cosine of %g", i, cosine);
    }
}

/// Checks a closed shape whose image is nowhere mirrored, and releases it.
static inline void assert_solid(mesh *mesh, double volume, double relative_tolerance) {
    REQUIRE(mesh, "no mesh");
    assert_closed(mesh);
    assert_shaded(mesh, 0.8f);
    for (size_t i = 0; i < mesh->index_count; i++) assert_true(mesh->tangents[mesh->indices[i]].w == 1);
    ASSERT_NEAR(volume_of(mesh), volume, relative_tolerance * volume);
    mesh_release(mesh);
}

/// A copy whose vertex i is `source`'s vertex `indices[i]`, with its face's normal.
static inline mesh *mesh_flat_shaded(const mesh *source, report *report) {
    mesh *flat = mesh_gather(source, source->indices, source->index_count, source->index_count, report);
    REQUIRE(flat && mesh_add_attributes(flat, MESH_NORMALS, report), "%s", report->error);
    for (size_t i = 0; i < flat->index_count; i++) {
        flat->indices[i] = (uint32_t)i;
        flat->normals[i] = normalize3(mesh_face_normal(source, i - i % 3));
    }
    return flat;
}
