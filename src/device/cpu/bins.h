// What the geometry stage leaves for the rasteriser: triangles in screen space, listed for each tile that they touch.
#pragma once

#include "device/cpu/recording.h"

enum { TILE_SIZE = 64, SUBPIXEL_BITS = 8, SUBPIXELS = 1 << SUBPIXEL_BITS };
/// Only what reaches more than this many pixels from the viewport's middle is clipped. Edges then fit in 32 bits.
enum { GUARD_BAND = 16000 };

/// Coverage snaps a corner to subpixels. Interpolation uses these further bits too.
enum { FINE_BITS = 8, FINE_PER_SUBPIXEL = 1 << FINE_BITS, FINE_PER_PIXEL = SUBPIXELS * FINE_PER_SUBPIXEL };

/// Where a multisampled pixel's samples lie, in eighths of a pixel from its centre.
static const int SAMPLE_X[MSAA_SAMPLES] = {-1, 3, -3, 1}, SAMPLE_Y[MSAA_SAMPLES] = {-3, -1, 1, 3};
enum { SAMPLE_BITS = 3, MAX_SAMPLE_OFFSET = 3 };

/// In subpixels.
static inline int sample_radius(int samples) { return samples > 1 ? MAX_SAMPLE_OFFSET * SUBPIXELS >> SAMPLE_BITS : 0; }

typedef struct screen_vertex {
    int32_t x, y; ///< In fine units, from the centre of the target's first pixel, plus half a subpixel.
    float z, inverse_w;
} screen_vertex;

/// Marks a triangle that was made from a primitive: a clipped one's piece, or half of a line or a point.
typedef struct piece {
    float3 weights[3]; ///< For each corner, those of the primitive's corners.
    float2 point_coords[3];
} piece;

enum { PIECE_BITS = 24 };

typedef struct binned_triangle {
    screen_vertex corners[3];
    uint32_t draw, instance, primitive;
    uint32_t piece; ///< 0, or its job's number above PIECE_BITS, and one more than its place in that job's pieces.
} binned_triangle;

/// A place in a recording's work.
typedef struct draw_cursor {
    uint32_t draw, instance, cluster;
} draw_cursor;

typedef struct tile_entry {
    uint32_t tile, triangle;
} tile_entry;

/// One thread bins an unbroken stretch of the work. A tile reads the jobs in order, and so sees the draws' own order.
typedef struct bin_job {
    uint32_t number;
    draw_cursor first, end; ///< It may stop early, and then moves `end` back.
    bool is_cut_short;
    ARRAY(binned_triangle) triangles;
    ARRAY(piece) pieces;
    ARRAY(tile_entry) entries;
    /// The entries' triangles in the order of their tiles. Those of tile T end at ends[T].
    ARRAY(uint32_t) sorted, ends;
} bin_job;

/// The tiles that cover a viewport. They are aligned with the target.
typedef struct tile_grid {
    int left, bottom, columns, rows;
} tile_grid;

static inline tile_grid tile_grid_over(rectangle viewport) {
    const int left = viewport.x / TILE_SIZE, bottom = viewport.y / TILE_SIZE;
    return (tile_grid){left, bottom, (viewport.x + viewport.width - 1) / TILE_SIZE - left + 1,
                       (viewport.y + viewport.height - 1) / TILE_SIZE - bottom + 1};
}

/// From clip space to screen_vertex: x / w times `scale`, rounded, plus `offset`.
typedef struct screen_mapping {
    float2 scale;
    int32_t offset[2];
    float2 guard_band; ///< As x / w and y / w.
} screen_mapping;

static inline screen_mapping screen_mapping_of(rectangle viewport) {
    const int half = FINE_PER_PIXEL / 2, rounding = FINE_PER_SUBPIXEL / 2;
    return (screen_mapping){f2((float)(viewport.width * half), (float)(viewport.height * half)),
                            {(2 * viewport.x + viewport.width - 1) * half + rounding,
                             (2 * viewport.y + viewport.height - 1) * half + rounding},
                            f2(2.0f * GUARD_BAND / (float)viewport.width, 2.0f * GUARD_BAND / (float)viewport.height)};
}

/// Lists the job's last triangle for each tile that holds any of those pixels.
static inline void bin_last_triangle(bin_job *job, const tile_grid *grid, int left, int bottom, int right, int top) {
    for (unsigned row = (unsigned)bottom / TILE_SIZE; row <= (unsigned)top / TILE_SIZE; row++)
        for (unsigned column = (unsigned)left / TILE_SIZE; column <= (unsigned)right / TILE_SIZE; column++) {
            if (job->entries.count == job->entries.capacity) RESERVE(job->entries, 1);
            job->entries.items[job->entries.count++] = (tile_entry){
                (row - grid->bottom) * grid->columns + column - grid->left, (uint32_t)job->triangles.count - 1};
        }
}

/// Whether a triangle whose corners run anticlockwise, or not, is culled.
static inline bool is_culled(const pipeline *pipeline, bool anticlockwise) {
    return pipeline->cull == (anticlockwise != pipeline->clockwise ? CULL_FRONT : CULL_BACK);
}
