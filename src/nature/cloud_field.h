// A repeating slab of lit cumulus, ready for rays to cross. Lengths are in kilometres.
#pragma once

#include "base/memory.h"
#include "base/workers.h"
#include "nature/cloud_noise.h"
#include "nature/cloud_options.h"

enum { CLOUD_LAYERS = 24 };

#define CLOUD_CELL 0.1f
#define CLOUD_FLOOR 1.3f
#define CLOUD_ROUGHNESS 0.2f ///< The most that fine billows move a cloud's surface.

/// Four values with the usual operators, so that one interpolation serves them all.
typedef float cloud_cell __attribute__((vector_size(16), aligned(4)));

/// What a cell of the slab holds.
enum {
    CELL_INSIDE,      ///< Roughly how far within a cloud it is. Negative outside.
    CELL_LIGHT_DEPTH, ///< The length of cloud between it and the light.
    CELL_SKY,         ///< The fraction of the light from overhead that reaches it.
    CELL_CRISPNESS,   ///< 1 on the firm tops and 0 on the misty bases.
};

/// What a cell of the fine billows holds.
enum {
    BILLOW_HEIGHT,
    BILLOW_FACING,        ///< Positive on the side of a lump that faces the light.
    BILLOW_HEIGHT_CHANGE, ///< From this cell to the next along x, which saves reading that one.
    BILLOW_FACING_CHANGE,
};

typedef struct cloud_field {
    cloud_cell *cells;   ///< See cloud_cell_index.
    cloud_cell *billows; ///< See fine_billow_index.
    float *cirrus;       ///< A cloud_noise_map.
} cloud_field;

/// Free the field even after a failure.
bool cloud_field_build(const cloud_options *options, cloud_field *field, workers *pool, report *report);
void cloud_field_free(cloud_field *field);

/// The slab repeats along x and z.
static inline int cloud_cell_index(int x, int layer, int z) {
    const int last = CLOUD_MAP_SIDE - 1;
    return ((z & last) * CLOUD_MAP_SIDE + (x & last)) * CLOUD_LAYERS + layer;
}

/// Rows and slices are padded, or neighbours a power of two apart would evict one another from the cache.
enum { FINE_BILLOW_ROW = BILLOW_SIDE + 4, FINE_BILLOW_SLICE = FINE_BILLOW_ROW * BILLOW_SIDE + 8 };

static inline int fine_billow_index(int x, int y, int z) {
    const int last = BILLOW_SIDE - 1;
    return (z & last) * FINE_BILLOW_SLICE + (y & last) * FINE_BILLOW_ROW + (x & last);
}
