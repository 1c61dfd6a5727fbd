// Tangents for normal mapping.
#pragma once

#include "mesh/mesh.h"

/// Adds or replaces the tangents, for uv set 0 or 1; no vertex is split. Each is a unit vector at right angles to its
/// normal, an arbitrary one where the uvs are degenerate or missing. Without normals, the faces' normals serve.
bool mesh_generate_tangents(mesh *mesh, int uv_set, report *report);
