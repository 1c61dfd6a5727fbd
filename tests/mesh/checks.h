// What a sound mesh must satisfy.
#pragma once

#include "support/support.h"

#include "mesh/normals.h"

static inline float3 corner_of(const mesh *geometry, size_t index) {
    return geometry->positions[geometry->indices[index]];
}

static inline float3 area_vector(const mesh *geometry, size_t first_index) {
    float3 origin = corner_of(geometry, first_index);
    return scale3(
        cross3(sub3(corner_of(geometry, first_index + 1), origin), sub3(corner_of(geometry, first_index + 2), origin)),
        0.5f);
}

static inline double volume_of(const mesh *geometry) {
    double volume = 0;
    for (size_t i = 0; i < geometry->index_count; i += 3)
        volume += dot3(area_vector(geometry, i), corner_of(geometry, i)) / 3;
    return volume;
}

static inline double area_of(const mesh *geometry) {
    double area = 0;
    for (size_t i = 0; i < geometry->index_count; i += 3) area += length3(area_vector(geometry, i));
    return area;
}

static inline int compare_edges(const void *a, const void *b) {
    return (*(const uint64_t *)a > *(const uint64_t *)b) - (*(const uint64_t *)a < *(const uint64_t *)b);
}

/// Counts the edges, between exact positions, that no edge runs back along.
static inline size_t count_open_edges(const mesh *geometry, const uint32_t *indices, size_t count) {
    report out = {0};
    uint32_t *places = mesh_number_positions(geometry, &out);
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

static inline void assert_closed(const mesh *geometry) {
    assert_int_equal(count_open_edges(geometry, geometry->indices, geometry->index_count), 0);
}

/// Unit normals within `least_cosine` of their faces, and unit tangents at right angles to them.
static inline void assert_shaded(const mesh *geometry, float least_cosine) {
    for (size_t i = 0; i < geometry->index_count; i++) {
        float3 normal = geometry->normals[geometry->indices[i]], tangent = geometry->tangents[geometry->indices[i]].xyz;
        ASSERT_NEAR(length3(normal), 1, 1e-4);
        ASSERT_NEAR(length3(tangent), 1, 1e-4);
        ASSERT_NEAR(dot3(normal, tangent), 0, 1e-3);
        float cosine = dot3(normal, normalize3(area_vector(geometry, i - i % 3)));
        REQUIRE(cosine >= least_cosine, "corner %zu's normal meets its face at a cosine of %g", i, cosine);
    }
}

/// Checks a closed shape whose picture is nowhere mirrored, and releases it.
static inline void assert_solid(mesh *geometry, double volume, double relative_tolerance) {
    REQUIRE(geometry, "no mesh");
    assert_closed(geometry);
    assert_shaded(geometry, 0.8f);
    for (size_t i = 0; i < geometry->index_count; i++) assert_true(geometry->tangents[geometry->indices[i]].w == 1);
    ASSERT_NEAR(volume_of(geometry), volume, relative_tolerance * volume);
    mesh_release(geometry);
}

/// A copy whose vertex i is `source`'s vertex `indices[i]`, with its face's normal.
static inline mesh *mesh_flat_shaded(const mesh *source, report *out) {
    mesh *flat = mesh_gather(source, source->indices, source->index_count, source->index_count, out);
    REQUIRE(flat && mesh_add_attributes(flat, MESH_NORMALS, out), "%s", out->error);
    for (size_t i = 0; i < flat->index_count; i++) {
        flat->indices[i] = (uint32_t)i;
        flat->normals[i] = normalize3(mesh_face_normal(source, i - i % 3));
    }
    return flat;
}
