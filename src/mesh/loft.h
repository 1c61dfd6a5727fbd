// A smooth skin through a row of cross-sections: hulls, bodywork, cloaks.
#pragma once

#include "mesh/mesh.h"

enum { LOFT_MAX_VERTICES = 1 << 20 };

/// A point or a section that is given twice makes a sharp edge. A section whose points coincide shuts an end.
typedef struct loft_shape {
    const float3 *points;               ///< Section by section.
    size_t section_count, section_size; ///< Two or more of each.
    int detail;                         ///< Pieces from each point to the next.
    bool mirror; ///< Each section goes on through its own mirror image across x = 0. An end at x = 0 is shared.
    bool closed; ///< Each section leads back to its start.
} loft_shape;

/// With normals and tangents. It faces the side from which the points run left to right and the sections upward.
/// u runs from 0 to 1 along a section, and v from section to section.
mesh *shape_loft(loft_shape shape, report *report);
