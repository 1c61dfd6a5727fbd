// A photon map for caustics: the light that has come through curved glass, summed in the cells of a hashed grid.
//
// A cell holds what lands on faces that look along one axis. It is deeper along that than it is wide.
#pragma once

#include "base/map.h"
#include "device/ray.h"

/// Photons are dealt into sets, and each group of samples reads one. The denoiser then sees their noise.
enum { PHOTON_SETS = 4 };

/// All zeros is empty.
typedef struct photon_map {
    map cells;
    uint64_t levels; ///< A bit for each size of cell in use.
} photon_map;

/// `cell_size` is rounded to a power of two.
void photon_map_add(photon_map *photons, const ray_hit *hit, uint32_t number, float3 toward_light, float3 flux,
                    float cell_size);
/// The irradiance at the hit, and the mean direction from which it comes. `random` blends neighbouring cells.
float3 photon_map_gather(const photon_map *photons, const ray_hit *hit, uint32_t group, float2 random,
                         float3 *toward_light);
void photon_map_free(photon_map *photons);
