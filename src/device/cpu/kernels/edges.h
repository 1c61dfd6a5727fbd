// A vector of triangles in screen space, and their edge functions.
//
// An edge function is a x + b y + c at pixel (x, y): positive on the triangle's side of the edge, and in proportion to
// the opposite corner's barycentric weight. It is worked out in integers, so that two triangles never both take, or
// both miss, a pixel on their common edge.
#pragma once

#include "device/cpu/bins.h"
#include "device/cpu/kernels/gather.h"

typedef struct triangles {
    vint x[3], y[3];             ///< Snapped to subpixels.
    vfloat rest_x[3], rest_y[3]; ///< From there to the true corner.
    vfloat z[3], inverse_w[3];
} triangles;

/// `from` holds screen_vertex addresses, less `offset`.
INLINE void load_corner(triangles *into, int corner, const addresses *from, size_t offset) {
    const vtexel words = gather_quads(from, offset);
    into->x[corner] = (vint)words.c[0] >> FINE_BITS;
    into->y[corner] = (vint)words.c[1] >> FINE_BITS;
    into->rest_x[corner] = v_to_float((vint)words.c[0] & (FINE_PER_SUBPIXEL - 1)) / (float)FINE_PER_SUBPIXEL - 0.5f;
    into->rest_y[corner] = v_to_float((vint)words.c[1] & (FINE_PER_SUBPIXEL - 1)) / (float)FINE_PER_SUBPIXEL - 0.5f;
    into->z[corner] = words.c[2];
    into->inverse_w[corner] = words.c[3];
}

/// The first `count` of a list, or a vector of them, relative to a tile's first pixel. Spare lanes repeat the last.
INLINE triangles load_triangles(const binned_triangle *const *list, int count, int tile_x, int tile_y) {
    addresses from;
    UNROLLED for (int i = 0; i < LANES; i++) from.at[i] = (const char *)list[mini(i, count - 1)];
    triangles loaded;
    UNROLLED for (int i = 0; i < 3; i++) {
        load_corner(&loaded, i, &from, i * sizeof(screen_vertex));
        loaded.x[i] -= tile_x * SUBPIXELS;
        loaded.y[i] -= tile_y * SUBPIXELS;
    }
    return loaded;
}

/// a b + c d, which may need 47 bits: exact if it is small, and otherwise held to 2^30 in `held`.
INLINE vfloat wide_sum(vint a, vint b, vint c, vint d, vint *held) {
    const vfloat rough = v_to_float(a) * v_to_float(b) + v_to_float(c) * v_to_float(d);
    const vint is_small = v_abs(rough) < 0x1p30f, wrapped = (vint)((vuint)a * (vuint)b + (vuint)c * (vuint)d);
    *held = v_select_int(is_small, wrapped, v_to_int(v_clamp(rough, -0x1p30f, 0x1p30f)));
    return v_select(is_small, v_to_float(wrapped), rough);
}

/// In square subpixels. Positive if the corners run anticlockwise, and its sign is exact.
INLINE vfloat doubled_area(const triangles *t) {
    vint held;
    return wide_sum(t->x[1] - t->x[0], t->y[2] - t->y[0], t->x[0] - t->x[2], t->y[1] - t->y[0], &held);
}

/// The pixels that have a sample which a triangle may cover.
typedef struct pixel_bounds {
    vint left, bottom, right, top;
} pixel_bounds;

INLINE pixel_bounds bounds_within(const triangles *t, int sample_radius, rectangle limit) {
    const vint left = v_min_int(v_min_int(t->x[0], t->x[1]), t->x[2]),
               right = v_max_int(v_max_int(t->x[0], t->x[1]), t->x[2]);
    const vint bottom = v_min_int(v_min_int(t->y[0], t->y[1]), t->y[2]),
               top = v_max_int(v_max_int(t->y[0], t->y[1]), t->y[2]);
    return (pixel_bounds){v_max_int((left + (SUBPIXELS - 1 - sample_radius)) >> SUBPIXEL_BITS, splat_int(limit.x)),
                          v_max_int((bottom + (SUBPIXELS - 1 - sample_radius)) >> SUBPIXEL_BITS, splat_int(limit.y)),
                          v_min_int((right + sample_radius) >> SUBPIXEL_BITS, splat_int(limit.x + limit.width - 1)),
                          v_min_int((top + sample_radius) >> SUBPIXEL_BITS, splat_int(limit.y + limit.height - 1))};
}

/// In subpixels times pixels.
typedef struct edge {
    vint a, b, c;   ///< A pixel is inside where the function is not negative.
    vint c_eighths; ///< What rounding down took from `c`.
    vfloat true_c;  ///< With its fraction, and without the fill rule.
} edge;

INLINE edge edge_opposite(const triangles *t, int corner, vint is_clockwise) {
    const int from = (corner + 1) % 3, to = (corner + 2) % 3;
    const vint a = ((t->y[from] - t->y[to]) ^ is_clockwise) - is_clockwise,
               b = ((t->x[to] - t->x[from]) ^ is_clockwise) - is_clockwise;
    // The way from the edge's start to pixel (0, 0) is split into whole pixels and a rest, so that both products fit.
    const vint pixels_x = (SUBPIXELS / 2 - t->x[from]) >> SUBPIXEL_BITS,
               pixels_y = (SUBPIXELS / 2 - t->y[from]) >> SUBPIXEL_BITS;
    const vint rest = a * (-t->x[from] - pixels_x * SUBPIXELS) + b * (-t->y[from] - pixels_y * SUBPIXELS);
    vint whole;
    const vfloat rough = wide_sum(a, pixels_x, b, pixels_y, &whole);
    const vfloat exact =
        v_to_float(whole + (rest >> SUBPIXEL_BITS)) + v_to_float(rest & (SUBPIXELS - 1)) * (1.0f / SUBPIXELS);
    const vfloat true_c = v_select(v_abs(rough) < 0x1p30f, exact, rough + v_to_float(rest) * (1.0f / SUBPIXELS));
    // The fill rule: a pixel exactly on an edge belongs to the triangle to its right, or above it if the edge is level.
    const vint bias = (a < 0) | ((a == 0) & (b < 0));
    return (edge){a, b, whole + ((rest + bias) >> SUBPIXEL_BITS),
                  ((rest + bias) & (SUBPIXELS - 1)) >> (SUBPIXEL_BITS - SAMPLE_BITS), true_c};
}

/// What takes the place of `c` for one sample of a multisampled pixel. It is as exact.
INLINE vint c_at_sample(const edge *edge, int sample) {
    return edge->c + ((edge->c_eighths + edge->a * SAMPLE_X[sample] + edge->b * SAMPLE_Y[sample]) >> SAMPLE_BITS);
}
