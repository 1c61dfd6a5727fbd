// The noises and strokes that procedural textures are painted with. u and v run from 0 to 1, rightward and down.
#pragma once

#include "base/memory.h"
#include "base/noise.h"
#include "base/random.h"
#include "image/procedural/options.h"

typedef struct texel {
    float3 color;
    float height, roughness; ///< Both 0..1.
    float coverage;
} texel;

enum { STRIP = NOISE_BATCH };

/// A run of texels in one row. Patterns are worked out for all of them at once, which vectorises.
typedef struct strip {
    float u[STRIP], v[STRIP];
    float grain[STRIP]; ///< White noise, -1..1.
    int size;
    uint32_t seed; ///< Moves on with each pattern, so that no two are alike.
    float3 main, other;
} strip;

/// Tiling fBm, mostly within -0.5..0.5. The first octave has `columns` x `rows` features, and each next one is
/// `gain` times as strong. Octaves too fine for the image are left out.
void strip_noise(strip *s, int columns, int rows, int octaves, float gain, float *values);
/// Pushes u and v about by up to the given amounts, which bends every later pattern.
void strip_warp(strip *s, int columns, int rows, int octaves, float along_u, float along_v);

/// Tiling cellular noise (Worley 1996). Lengths are in cells.
typedef struct cells {
    float x[STRIP], y[STRIP]; ///< From the cell's own point.
    float edge[STRIP];        ///< To the nearest border.
    float random[3][STRIP];   ///< The same all over a cell, 0..1.
} cells;

void strip_cells(strip *s, int columns, int rows, cells *result);

/// Above -64. Quicker than floorf, which is a call on older processors.
static inline float fraction_of(float x) { return (x + 64) - (float)(int)(x + 64); }
/// 0..1, from a pair of whole numbers.
static inline float random_at(float x, float y, uint32_t seed) {
    return (float)(int)(lattice_bits((uint32_t)(int)x, (uint32_t)(int)y, seed) >> 8) * 0x1p-24f;
}
/// Between the two colours, and then lit by `light`.
static inline float3 strip_color(const strip *s, float toward_other, float light) {
    return scale3(mix3(s->main, s->other, saturate(toward_other)), light);
}

typedef enum stroke_shape { STROKE_STEM, STROKE_BLADE, STROKE_LEAF } stroke_shape;

/// Something long that lies on top of the painted texels. The higher of two hides the other.
typedef struct stroke {
    stroke_shape shape;
    float2 from, to;
    float half_width, bend; ///< `bend` moves the middle sideways.
    float heights[2];       ///< At each end.
    float3 color;
} stroke;

typedef ARRAY(stroke) stroke_list;

/// `band` holds the rows from `first_row` to before `end_row`. Blades wrap round the edges.
void stroke_draw(const stroke *stroke, texel *band, int size, int first_row, int end_row);

// Each fills STRIP texels.
void paint_sand(strip *s, texel *texels);
void paint_soil(strip *s, texel *texels);
void paint_rock(strip *s, texel *texels);
void paint_stone(strip *s, texel *texels);
void paint_asphalt(strip *s, texel *texels);
void paint_ripples(strip *s, texel *texels);
void paint_planks(strip *s, texel *texels);
void paint_wood(strip *s, texel *texels);
void paint_masonry(strip *s, texel *texels);
void paint_fabric(strip *s, texel *texels);
void paint_metal(strip *s, texel *texels);
void paint_bark(strip *s, texel *texels);
void paint_thatch(strip *s, texel *texels);
void paint_clear(strip *s, texel *texels);

// Each adds strokes.
void grow_turf(const procedural_options *options, stroke_list *strokes);
void grow_leaves(const procedural_options *options, stroke_list *strokes);
void grow_needles(const procedural_options *options, stroke_list *strokes);
