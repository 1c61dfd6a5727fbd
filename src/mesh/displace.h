// Noise displacement of a mesh: cushions, boulders, cliffs.
#pragma once

#include "mesh/mesh.h"

typedef struct displacement {
    float amount;       ///< The farthest that a point moves in or out.
    float feature_size; ///< The width of the largest lumps.
    int octaves;        ///< 1 to 8.
    uint32_t seed;
    float chisel; ///< From soft lumps at 0, through faceted boulders at 0.5, to rock with level strata at 1.
    /// How finely to subdivide (see mesh/subdivide.h for the limit). Zero suits the noise, within some 20,000
    /// triangles.
    float edge_length;
} displacement;

/// A displaced copy, with normals. Seams stay shut and hard edges stay hard.
mesh *mesh_displaced(const mesh *source, displacement options, report *report);
