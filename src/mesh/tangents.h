// Tangents for normal mapping, as MikkTSpace defines them: the basis in which most tools bake their normal maps.
#pragma once

#include "mesh/mesh.h"

/// Adds or replaces the tangents of triangles, for uv set 0 or 1. Each is a unit vector at right angles to its normal,
/// an arbitrary one where the uvs are degenerate or missing. Without normals, the faces' normals serve.
/// A vertex whose faces need different tangents, as on a mirror seam, is split, which renumbers the vertices.
bool mesh_generate_tangents(mesh *mesh, int uv_set, report *report);

/// The same, for a mesh whose vertices have data elsewhere. Returns a new reference: to `source` if no vertex is split,
/// and otherwise to a new mesh whose vertex i comes from `(*origins)[i]`. Free those.
mesh *mesh_with_tangents(mesh *source, int uv_set, uint32_t **origins, report *report);
