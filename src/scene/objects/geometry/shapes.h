// Primitives: the shapes that are built from a few numbers or points.
#pragma once

#include "scene/objects/object.h"

extern const object_type cube_type, plane_type, sphere_type, cylinder_type, cone_type, prism_type, frustum_type,
    lathe_type, extrusion_type;

/// A square mesh of 1 m a side, facing +Y. The assets own it.
mesh *unit_square(builder *build);
