// Fills flat outlines with triangles, by the nonzero winding rule. Contours may have holes, overlap and cross.
#pragma once

#include "mesh/mesh.h"

enum { OUTLINE_MAX_EDGES = 4096, OUTLINE_MAX_VERTICES = 1 << 16 };

typedef struct outline_edge {
    float2 from, to;
} outline_edge;

/// The edges form closed contours. The triangles lie in z = 0, face +Z, do not overlap, and have no T-junctions.
mesh *outline_fill(const outline_edge *edges, size_t count, report *report);
