// Embree's BVH, in version 3 or 4. The library is large, so it is loaded only when rays are first traced.
#pragma once

#include "base/report.h"
#include "device/ray.h"

typedef struct embree embree;

/// Both arrays must stay as they are until the BVH is destroyed. `positions` has one more than `vertex_count`.
typedef struct embree_mesh {
    const float3 *positions;
    const uint32_t *indices;
    size_t vertex_count, triangle_count;
} embree_mesh;

typedef struct embree_hit {
    uint32_t instance, triangle;
    float2 weights;
    float distance;
} embree_hit;

/// Is asked about each triangle on a ray's way, in any order. With a null `accepts`, all count.
typedef struct embree_filter {
    bool (*accepts)(void *context, const embree_hit *hit);
    void *context;
} embree_filter;

/// Null if the build or the machine lacks Embree.
embree *embree_create(report *report);
void embree_destroy(embree *bvh);

// Instances are numbered in the order in which they are added. Failures are kept until embree_build.

/// Adds an instance that has vertices of its own.
void embree_add_mesh(embree *bvh, const embree_mesh *mesh);
/// Returns a number for embree_add_copy.
size_t embree_add_shape(embree *bvh, const embree_mesh *mesh);
/// Adds an instance of a shape, under the first three rows of a matrix.
void embree_add_copy(embree *bvh, size_t shape, const float4 rows[3]);
bool embree_build(embree *bvh, report *report);

/// The nearest hit. Any thread may call these two.
bool embree_intersect(const embree *bvh, const ray *ray, embree_filter filter, embree_hit *hit);
bool embree_is_blocked(const embree *bvh, const ray *ray, embree_filter filter);
