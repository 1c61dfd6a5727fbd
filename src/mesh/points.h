// Measures of a point cloud: the size of its splats, and where its bulk lies.
#pragma once

#include "mesh/mesh.h"

/// A diameter, in the mesh's units, at which points that sample a surface just close it. Sparse points stay dots.
float mesh_splat_size(const mesh *cloud);

/// From the 2nd to the 98th percentile along each axis, by a sample. It skips points that are not finite.
box3 points_percentile_box(const float3 *points, size_t count);

/// The bounds of the vertices, without the few strays that lie far from the rest.
box3 mesh_bulk_bounds(const mesh *cloud);
