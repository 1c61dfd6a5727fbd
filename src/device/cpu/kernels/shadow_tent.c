// The kernel that stands in for shadow_tent, of render/shadows/tent_filter.glsl.
#include "device/cpu/kernels/sampling.h"

enum { TENT_WIDTH = 4 };
static const float MAX_PLACE = 1 << 20; // In texels. It is far outside any map.

/// The texels under the tent along one axis.
typedef struct span {
    vint first;
    vfloat fraction;
} span;

INLINE span span_along(vfloat u, int size, bool repeats) {
    const vfloat at = v_clamp((repeats ? u - v_floor(u) : u) * (float)size + 0.5f, -MAX_PLACE, MAX_PLACE);
    const vfloat whole = v_floor(at);
    return (span){v_to_int(whole) - 2, at - whole};
}

INLINE vint addressed(vint at, int size, bool repeats) {
    return v_clamp_int(repeats ? at + (size & (at < 0)) - (size & (at >= size)) : at, 0, size - 1);
}

typedef struct tent {
    span x, y;
    vint first_row; ///< Of its layer.
} tent;

__attribute__((noinline)) static void gather_at_edge(const cpu_texture *texture, const tent *at, bool repeats,
                                                     vtexel rows[TENT_WIDTH]) {
    for (int row = 0; row < TENT_WIDTH; row++) {
        const vint start = (at->first_row + addressed(at->y.first + row, texture->height, repeats)) * texture->width;
        for (int column = 0; column < TENT_WIDTH; column++) {
            const addresses from = addresses_in(
                texture->mips[0], start + addressed(at->x.first + column, texture->width, repeats), sizeof(float));
            rows[row].c[column] = gather(&from, 0);
        }
    }
}

INLINE vfloat weight_at(int place, vfloat t) {
    return place == 0 ? 1 - t : place == 1 ? 2 - t : place == 2 ? 1 + t : t;
}

/// What one row adds. `rise` is the receiver's at the left and right pair of columns.
INLINE vfloat lit_weight(const tent *at, int row, vtexel stored, vfloat depth, vpair rise) {
    const vpair depths = {depth + v_max(rise.left, splat_float(0)), depth + v_max(rise.right, splat_float(0))};
    vfloat lit[TENT_WIDTH];
    UNROLLED for (int i = 0; i < TENT_WIDTH; i++) lit[i] =
        (vfloat)((vint)weight_at(i, at->x.fraction) & ((i < 2 ? depths.left : depths.right) >= stored.c[i]));
    return ((lit[0] + lit[1]) + (lit[2] + lit[3])) * weight_at(row, at->y.fraction);
}

INLINE vpair rise_at(const tent *at, int row, vfloat slope_u, vfloat slope_v) {
    const vfloat left = slope_u * (-0.5f - at->x.fraction) + slope_v * ((row < 2 ? -0.5f : 1.5f) - at->y.fraction);
    return (vpair){left, left + (slope_u + slope_u)};
}

void sample_shadow_tent(const texture_binding *binding, const sample_coordinates *given, int channels, unsigned wave,
                        wave_texels texels) {
    (void)channels;
    const cpu_texture *texture = texture_of(binding);
    const sample_coordinates at = *given;
    const int width = texture->width, height = texture->height;
    const bool repeats = binding->sampler.address_u == ADDRESS_REPEAT;
    tent tents[WAVE_GROUPS];
    lane_indices corners[WAVE_GROUPS];
    unsigned inner = 0;
    EACH_LANE(g, wave) {
        const span x = span_along(at.u[g], width, repeats), y = span_along(at.v[g], height, repeats);
        tents[g] = (tent){x, y, v_to_int(v_clamp(at.layer[g] + 0.5f, 0, (float)texture->layers - 1)) * height};
        store_int(corners[g].at, (tents[g].first_row + y.first) * width + x.first);
        // A map is far larger than the cache, and its rows lie far apart.
        UNROLLED for (int row = 0; row < TENT_WIDTH; row++) UNROLLED for (int i = 0; i < LANES; i += 2)
            __builtin_prefetch(texture->mips[0] + (size_t)corners[g].at[i] + (size_t)row * width);
        inner |= (unsigned)!v_any(x.first | y.first | (width - TENT_WIDTH - x.first) | (height - TENT_WIDTH - y.first))
                 << g;
    }
    EACH_LANE(g, inner) {
        const vfloat depth = at.depth[g], slope_u = at.slope_u[g], slope_v = at.slope_v[g];
        addresses from;
        UNROLLED for (int i = 0; i < LANES; i++) from.at[i] = (const char *)(texture->mips[0] + corners[g].at[i]);
        vfloat sum = {0};
        UNROLLED for (int row = 0; row < TENT_WIDTH; row++) sum +=
            lit_weight(&tents[g], row, gather_quads(&from, (size_t)row * width * sizeof(float)), depth,
                       rise_at(&tents[g], row, slope_u, slope_v));
        texels[0][g] = sum * (1.0f / 16);
    }
    EACH_LANE(g, wave & ~inner) {
        vtexel rows[TENT_WIDTH];
        gather_at_edge(texture, &tents[g], repeats, rows);
        vfloat sum = {0};
        UNROLLED for (int row = 0; row < TENT_WIDTH; row++) sum +=
            lit_weight(&tents[g], row, rows[row], at.depth[g], rise_at(&tents[g], row, at.slope_u[g], at.slope_v[g]));
        texels[0][g] = sum * (1.0f / 16);
    }
}
