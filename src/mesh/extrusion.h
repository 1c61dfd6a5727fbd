// A flat profile swept along a path: pipes, ropes, rails, beams, roads.
#pragma once

#include "mesh/mesh.h"

enum { EXTRUSION_MAX_VERTICES = 1 << 20 };

/// In both lists of points, one that is given twice makes a sharp corner.
typedef struct extrusion_shape {
    /// As seen looking along the path, with x to the right and y up. On a path that only rises, it is (x, z).
    const float2 *profile;
    size_t profile_count; ///< Zero means a circle of `radius` with `sides`.
    float radius;
    int sides;
    bool open_profile;   ///< A sheet, which faces up where its points run left to right. Otherwise a solid.
    bool smooth_profile; ///< A spline through the points.
    float crease_angle;  ///< A sharper turn of the profile stays an edge. Zero: 40 degrees, or 85 if smooth.

    const float3 *path;
    size_t path_count;
    bool smooth; ///< A spline through the points. Otherwise the corners are mitred.
    bool closed; ///< Back to the start. Otherwise a solid gets end caps.
    /// Sizes of the profile, spread evenly over the path's points (so one for each, or two for a taper). May be none.
    const float *scales;
    size_t scale_count;
} extrusion_shape;

/// With normals and tangents. The uvs are in metres: u along the profile, and v back along the path.
/// The profile stays upright, except where that would twist it on a steep run.
mesh *shape_extrusion(const extrusion_shape *shape, report *report);
