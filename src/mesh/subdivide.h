// Tessellation: cuts triangles finer without changing the shape.
#pragma once

#include "mesh/mesh.h"

enum { SUBDIVIDE_MAX_TRIANGLES = 1 << 19 };

/// A copy whose edges are about `edge_length` at most, with every attribute interpolated. Edges that met still meet,
/// bit for bit. Refuses to go past the limit above, before taking the memory.
mesh *mesh_subdivided(const mesh *source, float edge_length, report *report);
