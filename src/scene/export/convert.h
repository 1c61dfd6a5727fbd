// Turns what only this renderer understands into ordinary meshes and maps. Each returns null on failure.
#pragma once

#include "frame/frame.h"

/// A copy with uvs that lay each triangle's picture along the axis that it faces most, as `surface` projects it.
/// `scale` is that at which the mesh is shown.
mesh *export_projected(const mesh *source, const material *surface, float3 scale, report *report);

/// The normal map within a MAP_SURFACE picture.
image *export_normal_map(const image *surface, report *report);

/// The terrain at its finest LOD, with uvs that run once over it.
mesh *export_terrain_mesh(const heightfield *field, report *report);
/// The terrain's layers, baked into one image for those uvs.
image *export_terrain_colors(const frame_terrain *land, workers *pool, report *report);
float export_terrain_roughness(const frame_terrain *land);
