// Follows paths from the camera until they leave the scene or are absorbed.
#pragma once

#include "render/photo/wavefront.h"

/// Adds a path through a pixel of the view, to be traced with the rest.
void paths_start(wavefront *wave, int x, int y, int sample, pixel_sums *pixel);
/// Adds what the paths find to their pixels, and leaves the wavefront empty. Returns how many steps they took in all.
int paths_trace(wavefront *wave);
/// For paths that lead from a light to glass. What goes in is followed until it lands. A path's flux is the one of its
/// sample's number, modulo RAY_BATCH_SIZE.
void paths_trace_photons(wavefront *wave, photon_map *photons, const float3 *fluxes, float cell_size);
