// Where the irradiance probes stand: on the corners of an octree's cells, which are split where surfaces hide the most.
//
// A point takes its light from the corners of the smallest cell that holds it. Beside a cell that was split, only some
// of those corners have a probe, and the weight of the others goes to the parent cell. So light has no seams.
#pragma once

#include "base/workers.h"
#include "render/bounce/static_scene.h"

enum { PROBE_MAX_PLANES = 4 };

typedef struct irradiance_probe {
    float3 node;     ///< The corner that it stands for.
    float3 position; ///< Where it looks from, which is elsewhere if the corner lies just inside something.
    float cell_size;
    bool is_buried; ///< Inside something, and so of no use.
    /// Its visibility: it lights a point p as far as dot(xyz, p) + w, clamped to 0..1, allows for every plane.
    float4 planes[PROBE_MAX_PLANES];
    int plane_count;
    float min_weight; ///< Tiny. It decides only where no probe sees a point.
} irradiance_probe;

/// As irradiance_volume.glsl reads it. Children and corners are numbered x + 2 y + 4 z.
typedef struct probe_cell {
    uint32_t children[8]; ///< 0, the root's index, for none.
    uint32_t parent, probe_count;
    uint32_t probes[8]; ///< 8 times the probe's index, plus its corner.
} probe_cell;

typedef struct probe_octree {
    float3 corner; ///< Of the root, which is a cube.
    float size;
    ARRAY(irradiance_probe) probes;
    ARRAY(probe_cell) cells;
} probe_octree;

/// Places about that many probes at most, in a scene that is not empty. Their visibility is still to be found.
void probe_octree_build(probe_octree *tree, const static_scene *scene, size_t max_probes, workers *pool);
void probe_octree_free(probe_octree *tree);

/// The index of the probe that counts most at a point of a surface, or -1. `is_seen` tells whether it sees the point.
int probe_octree_nearest(const probe_octree *tree, float3 point, float3 normal, bool *is_seen);
