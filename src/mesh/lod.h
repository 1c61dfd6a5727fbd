// LOD (level of detail) generation: ever simpler triangles over a mesh's own vertices.
#pragma once

#include "mesh/mesh.h"

/// LOD 0 has about half the mesh's triangles, and each LOD after it half again, with no less error.
/// The error is the measured distance from the farthest of the mesh's vertices, or the simplifier's estimate if more.
/// Makes the LOD and those before it if need be, so one thread at a time may ask about a mesh.
/// Null if the mesh does not simplify that far. Open borders stay where they are, and seams stay shut.
const mesh_lod *mesh_lod_at(mesh *mesh, int lod);
