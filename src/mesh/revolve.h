// Surfaces of revolution about the Y axis: the common part of spheres, frustums and lathes.
#pragma once

#include "mesh/builder.h"

enum { REVOLVE_MAX_SIDES = 1024 };

typedef struct revolve_ring {
    float2 at, normal; ///< x points away from the axis.
    float v;
} revolve_ring;

typedef struct revolution {
    int sides;
    bool faceted;
    float disc_radius; ///< If positive, the uvs show an image laid flat over a disc this large. Otherwise u goes round.
} revolution;

/// Adds one smooth band. Rings that run downward make it face outward. The first corner lies toward -Z.
void revolve(mesh_builder *builder, const revolve_ring *rings, int ring_count, revolution turn);
/// Fails unless there are 3 to REVOLVE_MAX_SIDES.
bool revolve_check_sides(int sides, report *report);
