// The splat size of a point cloud.
#pragma once

#include "mesh/mesh.h"

/// A diameter, in the mesh's units, at which points that sample a surface just close it. Sparse points stay dots.
float mesh_splat_size(const mesh *cloud);
