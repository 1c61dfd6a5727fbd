// Clustered light lists: a view is cut into tiles and depth slices, and each cell lists the lamps that reach it.
#pragma once

#include "base/memory.h"
#include "render/draw/view.h"

/// Where a lamp reaches, in world space. The radius may be infinite.
typedef struct light_sphere {
    float3 center;
    float radius;
} light_sphere;

typedef struct light_span {
    uint32_t first_cell, length, lamp;
} light_span;

typedef struct light_grid {
    int tile_size; ///< In pixels.
    int columns, rows, slices;
    /// A depth's slice is floor(slice_scale * log2(depth) + slice_offset), clamped; orthographic views take no
    /// logarithm.
    float slice_scale, slice_offset;
    /// Cell c = (slice * rows + row) * columns + column. Its lamps are entries[entries[c]] up to entries[entries[c +
    /// 1]].
    ARRAY(uint32_t) entries;
    ARRAY(light_span) spans; ///< Scratch.
} light_grid;

/// No lamp is dropped: where the lists would pass `max_entries`, the cells grow instead.
void light_grid_build(light_grid *grid, const view *view, const light_sphere *lamps, size_t count, size_t max_entries);
void light_grid_free(light_grid *grid);
