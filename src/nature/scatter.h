// Blue-noise scattering of objects over the ground.
#pragma once

#include "base/memory.h"
#include "nature/ground.h"

enum { SCATTER_MAX_PLACEMENTS = 1000000 };

typedef struct placement {
    float3 position, normal;
    float4 random; ///< Each in 0..1, for a turn, a size and the like.
} placement;

typedef ARRAY(placement) placements;

/// The `index`-th of an endless run of tries, each anywhere on the ground. False if the filter refuses it.
bool scatter_dart(const ground *ground, const ground_filter *filter, uint32_t seed, uint64_t index, placement *found);

/// Appends `density` placements for each square metre of the map, thinned by the filter.
/// Refuses at once if the ground's whole extent would hold more than the limit above.
bool scatter(const ground *ground, const ground_filter *filter, float density, uint32_t seed, placements *result,
             report *report);
