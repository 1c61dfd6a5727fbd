// Measures how far a simplified surface strays from the original.
#pragma once

#include "mesh/mesh.h"

/// The greatest distance from a corner of the mesh's own triangles to the level's, or `level->error` if that is more.
/// The closer that first guess, the quicker the search.
bool mesh_lod_error(const mesh *geometry, const mesh_lod *level, float *deviation, report *out);
