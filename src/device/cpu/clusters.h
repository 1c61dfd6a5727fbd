// An index buffer, cut into clusters (meshlets): runs of primitives over so few vertices that those stay in the cache.
// A cluster of one instance is the unit of the geometry stage's work.
#pragma once

#include "base/memory.h"
#include "base/workers.h"
#include "device/device.h"

enum { CLUSTER_MAX_VERTICES = 192, CLUSTER_MAX_PRIMITIVES = 256 };

typedef struct cluster {
    const uint32_t *vertices;    ///< In the order of their first use, padded to a multiple of eight.
    const uint8_t (*corners)[3]; ///< Of each primitive, among those. A line or a point repeats its last.
    uint32_t first_primitive;
    uint16_t primitive_count, vertex_count;
} cluster;

typedef struct cpu_indices {
    const uint32_t *indices; ///< The caller's.
    primitive primitive;
    ARRAY(cluster) clusters;
    ARRAY(void *) memory;
} cpu_indices;

static inline int corner_count(primitive primitive) { return 3 - (int)primitive; }

/// Null if there is no memory.
cpu_indices *cpu_indices_create(const uint32_t *indices, size_t count, primitive primitive, workers *workers);
void cpu_indices_destroy(cpu_indices *indices);
