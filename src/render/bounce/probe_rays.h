// The directions in which irradiance probes look, and the ambient cubes that they sum what they see into.
#pragma once

#include "base/maths.h"

enum {
    PROBE_FIRST_RAYS = 128, ///< Every probe casts these. Most cast a multiple of them.
    PROBE_MAX_RAYS = 1024,
    PROBE_RAY_SETS = 16,
    CUBE_SIDES = 6, ///< +X, -X, +Y, -Y, +Z, -Z.
};

/// Its first 2^k directions are even over the sphere, for any k.
typedef struct ray_set {
    float3 directions[PROBE_MAX_RAYS];
    float cosines[PROBE_MAX_RAYS][CUBE_SIDES];                   ///< With each side's normal, or 0.
    float scales[PROBE_MAX_RAYS / PROBE_FIRST_RAYS][CUBE_SIDES]; ///< See ray_set_scales.
} ray_set;

/// PROBE_RAY_SETS of them, each turned its own way. Free the result.
ray_set *ray_sets_create(void);

/// Neighbours look different ways, so that their errors do not add up.
static inline size_t ray_set_index(size_t probe) { return (probe * 2654435761u >> 16) % PROBE_RAY_SETS; }

/// One over each side's sum of cosines, for a multiple of PROBE_FIRST_RAYS.
static inline const float *ray_set_scales(const ray_set *set, size_t count) {
    return set->scales[count / PROBE_FIRST_RAYS - 1];
}
