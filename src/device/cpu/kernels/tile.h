// One tile while a thread draws it: its depths, and its visibility buffer, which says what triangle each pixel shows.
//
// Pixels are stored in blocks of one vector, four wide. A pixel's number is its block's times LANES, plus its lane.
#pragma once

#include "device/cpu/kernel_set.h"
#include "device/cpu/kernels/program.h"

enum {
    BLOCK_WIDTH = 4,
    BLOCK_HEIGHT = LANES / BLOCK_WIDTH,
    BLOCK_COLUMNS = TILE_SIZE / BLOCK_WIDTH,
    BLOCK_ROWS = TILE_SIZE / BLOCK_HEIGHT,
    TILE_BLOCKS = BLOCK_COLUMNS * BLOCK_ROWS,
    TILE_PIXELS = TILE_SIZE * TILE_SIZE,
    TILE_SAMPLES = MSAA_SAMPLES * TILE_PIXELS,
    MAX_LISTED = (1 << 15) - 1,                     ///< A tile with more triangles is shaded after each so many.
    MAX_QUEUED = TILE_PIXELS + LANES * TILE_PIXELS, ///< Fragments: a full queue, and one more vector of triangles.
    GROUPS_AT_ONCE = 32,
};

/// A fragment is one word: a pixel's number, a bit for each sample that is covered, and a triangle's number.
enum { SAMPLES_SHIFT = 12, TRIANGLE_SHIFT = SAMPLES_SHIFT + MSAA_SAMPLES };
_Static_assert(TILE_PIXELS == 1 << SAMPLES_SHIFT, "A pixel's number fits.");

/// Depth at pixel (x, y) of the tile is z + along_y y + along_x x, but never more than `nearest`.
typedef struct depth_planes {
    float z[BATCH_TRIANGLES + LANES], along_x[BATCH_TRIANGLES + LANES], along_y[BATCH_TRIANGLES + LANES];
    float nearest[BATCH_TRIANGLES + LANES];
} depth_planes;

/// Fragments of one draw that passed the depth test, and wait for the alpha test or for blending.
typedef struct fragment_queue {
    const recorded_draw *draw;
    const binned_triangle *triangles[BATCH_TRIANGLES];
    int32_t ids[BATCH_TRIANGLES + LANES];
    depth_planes depth;
    int triangle_count, count;
    int32_t fragments[MAX_QUEUED + LANES];
    /// Blending takes whole blocks, each as the fragment of its first pixel. This has a byte for each sample, with a
    /// bit for each lane.
    uint32_t block_coverage[MAX_QUEUED];
} fragment_queue;

/// How many whole blocks and other pixels show a triangle, and later where the next of each goes.
typedef struct pixel_counts {
    uint16_t blocks, pixels;
} pixel_counts;

typedef struct tile {
    vfloat depth[MSAA_SAMPLES][TILE_BLOCKS];
    vint ids[MSAA_SAMPLES][TILE_BLOCKS]; ///< One more than a place in `listed`, or 0 where nothing waits to be shaded.
    /// Of each block, by columns. It lets a triangle skip blocks that are hidden (hierarchical Z).
    float farthest[BLOCK_COLUMNS + 1][BLOCK_ROWS + 4];
    const binned_work *work;
    int x, y;       ///< Of its first pixel in the target.
    rectangle area; ///< What the viewport has of it, from there.
    int samples;
    bool has_ids, has_new_depth;

    const binned_triangle *listed[MAX_LISTED + 1];
    int listed_count;
    fragment_queue queue;
    triangle_batch batch;
    fragment_group groups[GROUPS_AT_ONCE];
    int32_t patches[TILE_BLOCKS + LANES], blocks[LANES * TILE_BLOCKS + LANES];

    // For sorting the visibility buffer by triangle.
    pixel_counts counts[MAX_LISTED + 1];
    uint16_t ranks[MAX_LISTED + 1];
    const binned_triangle *visible[TILE_SAMPLES + 1];
    int32_t loose[TILE_SAMPLES + LANES]; ///< The fragments outside whole blocks, with ids for their triangles.
    int32_t sorted_blocks[TILE_BLOCKS + 1], sorted_pixels[TILE_SAMPLES + LANES];
} tile;

INLINE int block_at(int x, int y) {
    return (int)((unsigned)y / BLOCK_HEIGHT * BLOCK_COLUMNS + (unsigned)x / BLOCK_WIDTH);
}

INLINE vint pixel_x(vint pixels) {
    return ((vint)((vuint)pixels / LANES) & (BLOCK_COLUMNS - 1)) * BLOCK_WIDTH + (pixels & (BLOCK_WIDTH - 1));
}

INLINE vint pixel_y(vint pixels) {
    const vuint number = (vuint)pixels % TILE_PIXELS;
    return (vint)(number / (LANES * BLOCK_COLUMNS) * BLOCK_HEIGHT + number % LANES / BLOCK_WIDTH);
}

INLINE void update_farthest(tile *tile, unsigned block, int samples) {
    vfloat least = tile->depth[0][block];
    for (int sample = 1; sample < samples; sample++) least = v_min(least, tile->depth[sample][block]);
#if LANES == 8
    least = v_min(least, _mm256_permute2f128_ps(least, least, 1));
#endif
    least = v_min(least, SHUFFLE(least, least, 2, 3, 0, 1));
    tile->farthest[block % BLOCK_COLUMNS][block / BLOCK_COLUMNS] = v_min(least, SHUFFLE(least, least, 1, 0, 3, 2))[0];
}

/// Each step is monotonic, so a block's corner gives an exact bound for the block.
INLINE vfloat plane_depth(vfloat z, vfloat along_x, vfloat along_y, vfloat nearest, vfloat x, vfloat y) {
    return v_min(z + along_y * y + along_x * x, nearest);
}

/// The `z` of a depth plane, moved to one of the pixel's samples.
INLINE vfloat z_at_sample(vfloat z, vfloat along_x, vfloat along_y, int sample, int samples) {
    const float unit = 1.0f / (1 << SAMPLE_BITS);
    return samples == 1 ? z
                        : z + (along_x * (unit * (float)SAMPLE_X[sample]) + along_y * (unit * (float)SAMPLE_Y[sample]));
}

/// Code that takes `samples` is compiled once with 1, and once for MSAA.
#define EACH_SAMPLE(sample, samples) UNROLLED for (int(sample) = 0; (sample) < (samples); (sample)++)
#define FOR_TILE_SAMPLES(function, tile, ...) \
    ((tile)->samples == 1 ? function(tile, ##__VA_ARGS__, 1) : function(tile, ##__VA_ARGS__, MSAA_SAMPLES))
