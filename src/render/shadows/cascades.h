// Where a sun's shadow maps lie.
//
// The widest covers every caster, wherever the camera is; each further one is about a third as wide and follows the
// camera. Their sizes depend on the scene alone, and their texels are fixed in the world, so shadows never crawl.
#pragma once

#include "render/draw/view.h"

// More tiles would waste less of a map, but a caster's vertices are processed again for each tile that it touches.
enum { MAX_CASCADES = 5, CASCADE_TILES = 4 };

/// A square across the light. It is stored as CASCADE_TILES tiles a side, and tile (i, j) of the endless grid
/// always lands in slot (i mod CASCADE_TILES, j mod CASCADE_TILES), so that moving it leaves most tiles as they are.
typedef struct cascade {
    float size;
    float2 center;
    int first_tile[2];
} cascade;

typedef struct cascade_plan {
    matrix axes;                    ///< From light space, whose +Z points at the sun, to the world.
    float bottom, top;              ///< The range of z that depth 0..1 spans.
    cascade cascades[MAX_CASCADES]; ///< Finest first.
    int count;
} cascade_plan;

/// `focus` is the distance to the camera's subject, or 0. `casters` is not empty, and lies within `everything`.
cascade_plan cascades_plan(float3 sun_direction, box3 casters, box3 everything, const view *camera_view, float focus,
                           int map_size);

/// How far from its centre a cascade's tiles are sure to reach.
static inline float cascade_half_size(const cascade *each) {
    return each->size * (CASCADE_TILES - 1) / (2 * CASCADE_TILES);
}
