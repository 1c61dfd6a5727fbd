// Shapes turned about the Y axis: vases, cups, table legs, wheels.
#pragma once

#include "mesh/mesh.h"

enum { LATHE_MAX_VERTICES = 1 << 20 };

typedef struct lathe_shape {
    /// (radius, y), in either direction. An end is shut where its radius is 0. Ending on the first point makes a ring.
    const float2 *profile;
    size_t profile_count;
    int sides;
    bool smooth;        ///< A spline through the points.
    bool faceted;       ///< Flat sides.
    float crease_angle; ///< A sharper turn stays an edge, as does a point given twice. Zero: 40 degrees, 85 if smooth.
} lathe_shape;

/// With normals and tangents. u goes once round, and v from 0 to 1 along the profile.
mesh *shape_lathe(lathe_shape shape, report *report);
