#pragma once

#include "mesh/mesh.h"

/// A copy with `transform` applied to its vertices, whose triangles still face outward.
mesh *mesh_transformed(const mesh *source, const matrix *transform, report *report);
