// The geometry stage's slow path, one primitive at a time: clipping, and turning lines and points into triangles.
#pragma once

#include "device/cpu/bins.h"

typedef struct clip_vertex {
    float4 position;
    float clip_distance, point_size;
} clip_vertex;

typedef struct clip_context {
    bin_job *job;
    tile_grid grid;
    screen_mapping mapping;
    const recorded_draw *draw;
    int sample_radius;
    binned_triangle header; ///< All but its corners and its piece.
} clip_context;

/// Bins what is left of the primitive. One with a coordinate that is not finite leaves nothing.
void clip_primitive(const clip_context *context, const clip_vertex corners[3]);
