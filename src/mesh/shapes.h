// The basic shapes: centred on the origin, with +Y as their axis, normals, tangents, and uvs of 0..1 on each face.
// A bevel is the radius of the rounded edges, and shrinks to what fits. There are 3 to 1024 sides.
#pragma once

#include "mesh/mesh.h"

mesh *shape_cube(float3 size, float bevel, report *report);
/// Faces +Y, with the top of the image toward -Z.
mesh *shape_plane(float2 size, report *report);
/// Rounds `sides` up to a multiple of 4, so that the bounds are exact.
mesh *shape_sphere(float radius, int sides, report *report);

/// Also a cylinder, a cone (no top radius) or a prism (faceted). The radii reach the corners.
typedef struct frustum_shape {
    float radius, top_radius, height, bevel;
    int sides;
    bool faceted;
} frustum_shape;

/// Closed at both ends. One wrap of the image covers the whole side.
mesh *shape_frustum(frustum_shape shape, report *report);
