#include "device/cpu/kernels/sampling.h"

enum { WORD = sizeof(uint32_t), QUAD = 4 * WORD };

/// The two texels along one axis that a sample lies between.
typedef struct taps {
    vint low, high;
    vfloat weight; ///< Of the second.
} taps;

INLINE taps taps_along(vfloat u, vint size, texture_address address) {
    const vfloat length = v_to_float(size);
    if (address == ADDRESS_REPEAT) {
        const vfloat at = v_max(u - v_floor(u), splat_float(0)) * length + 0.5f;
        const vint next = v_to_int(at);
        return (taps){next - 1 + (size & (next == 0)), next & (next < size), at - v_to_float(next)};
    }
    if (address == ADDRESS_MIRROR) u = v_abs(u - 2 * v_round(u * 0.5f));
    const vfloat at = v_min(v_max(u * length - 0.5f, splat_float(0)), length - 1);
    const vint low = v_to_int(at);
    return (taps){low, low - (low < size - 1), at - v_to_float(low)};
}

/// The four texels round each lane's sample, when all lie in one mip and away from its edges. Nearly all samples do.
typedef struct footprint {
    const uint32_t *texels;
    vint corner; ///< The number of the lower left one.
    size_t width;
    vfloat across, up;
} footprint;

INLINE vint layer_of(const cpu_texture *texture, vfloat layer) {
    return v_to_int(v_clamp(layer + 0.5f, 0, (float)texture->layers - 1));
}

// It gives what taps_along gives, wherever it returns true.
INLINE vint is_inner_tap(vfloat u, int size, texture_address address, vint *low, vfloat *weight) {
    const bool repeats = address == ADDRESS_REPEAT;
    const vfloat at = (repeats ? u - v_floor(u) : u) * (float)size + (repeats ? 0.5f : -0.5f), whole = v_floor(at);
    *low = v_to_int(whole) - (int)repeats;
    *weight = at - whole;
    return (*low >= 0) & (*low < size - 1);
}

INLINE bool find_footprint(const texture_binding *binding, int mip, vfloat u, vfloat v, vfloat layer, footprint *at) {
    const cpu_texture *texture = texture_of(binding);
    const int width = mip_size(texture->width, mip), height = mip_size(texture->height, mip);
    vint x, y;
    const vint is_inner = is_inner_tap(u, width, binding->sampler.address_u, &x, &at->across) &
                          is_inner_tap(v, height, binding->sampler.address_v, &y, &at->up);
    if (texture->layers > 1) y += layer_of(texture, layer) * height;
    at->texels = texture->mips[mip];
    at->corner = y * width + x;
    at->width = (size_t)width;
    return __builtin_expect(v_all(is_inner), true);
}

/// One channel of the four texels.
typedef struct four {
    vpair low, high;
} four;

INLINE vfloat bilinear(four texels, vfloat across, vfloat up) {
    return v_lerp(v_lerp(texels.low.left, texels.high.left, up), v_lerp(texels.low.right, texels.high.right, up),
                  across);
}

INLINE four gather_four(const footprint *at, size_t plane) {
    const addresses low = addresses_in(at->texels + plane, at->corner, WORD);
    return (four){gather_pair(&low, 0), gather_pair(&low, at->width * WORD)};
}

INLINE vpair channel_of(vpair words, int channel, bool squared) {
    const vfloat left = byte_channel((vint)words.left, channel), right = byte_channel((vint)words.right, channel);
    return squared ? (vpair){left * left, right * right} : (vpair){left, right};
}

// Decoding sRGB four times would cost more than all the rest. The squares of the bytes are nearly linear, so those are
// filtered, and `decode` makes the mean exact for an even colour.
INLINE void filter_bytes(four words, bool is_srgb, vfloat across, vfloat up, int channels, vtexel *texel) {
    EACH_CHANNEL(c, channels)
        texel->c[c] =
            c < 3 && is_srgb
                ? bilinear((four){channel_of(words.low, c, true), channel_of(words.high, c, true)}, across, up)
                : bilinear((four){channel_of(words.low, c, false), channel_of(words.high, c, false)}, across, up);
}

INLINE void decode(const cpu_texture *texture, int channels, vtexel *texel) {
    if (texture->layout > LAYOUT_SRGB) return;
    EACH_CHANNEL(c, channels)
        texel->c[c] = c < 3 && texture->layout == LAYOUT_SRGB ? v_srgb_to_linear(v_sqrt(texel->c[c]) * (1.0f / 255))
                                                              : texel->c[c] * (1.0f / 255);
}

// A texel's four channels are filtered together, and transposed only once.
INLINE void filter_quads(const footprint *at, int channels, vtexel *texel) {
    const size_t row = at->width * QUAD;
    if (v_all(at->corner == at->corner[0])) { // As in a smooth reflection, or a small texture stretched wide.
        const float *low = (const float *)at->texels + 4 * (size_t)at->corner[0], *high = low + 4 * at->width;
        EACH_CHANNEL(c, channels)
            texel->c[c] = bilinear((four){{splat_float(low[c]), splat_float(low[c + 4])},
                                          {splat_float(high[c]), splat_float(high[c + 4])}},
                                   at->across, at->up);
        return;
    }
    const addresses low = addresses_in(at->texels, at->corner, QUAD);
    const vfloat x = at->across;
    const vfloat across[] = {SHUFFLE(x, x, 0, 0, 0, 0), SHUFFLE(x, x, 1, 1, 1, 1), SHUFFLE(x, x, 2, 2, 2, 2),
                             SHUFFLE(x, x, 3, 3, 3, 3)};
    const lane_indices up = spilled((vint)at->up);
    vtexel quads;
    UNROLLED for (int i = 0; i < 4; i++) {
        // With eight lanes, one load takes a texel and its right neighbour.
        const int other = i + LANES - 4;
        const size_t skip = LANES == 8 ? 0 : QUAD;
        const vfloat a =
            v_lerp(load_float(low.at[i]), load_float(low.at[i] + row), (vfloat)splat_int((int32_t)up.at[i]));
        const vfloat b = v_lerp(load_float(low.at[other] + skip), load_float(low.at[other] + skip + row),
                                (vfloat)splat_int((int32_t)up.at[other]));
#if LANES == 8
        const vfloat crossed = _mm256_permute2f128_ps(a, b, 0x21);
        quads.c[i] = v_lerp(_mm256_blend_ps(a, crossed, 0xf0), _mm256_blend_ps(crossed, b, 0xf0), across[i]);
#else
        quads.c[i] = v_lerp(a, b, across[i]);
#endif
    }
    *texel = transposed(quads);
}

// Where all lanes read near one another in a row, loads and permutations take the place of gathers.
INLINE vpair load_near(const uint32_t *first, vint offsets) {
    const vpair near = {load_window(first, offsets), load_window(first + 1, offsets)};
    if (!v_any(offsets >= LANES)) return near;
    return (vpair){v_select(offsets >= LANES, load_window(first + LANES, offsets), near.left),
                   v_select(offsets >= LANES, load_window(first + LANES + 1, offsets), near.right)};
}

INLINE four load_near_four(const footprint *at, size_t plane) {
    const uint32_t *first = at->texels + plane + at->corner[0];
    const vint offsets = at->corner - at->corner[0];
    return (four){load_near(first, offsets), load_near(first + at->width, offsets)};
}

INLINE void filter_planes(const cpu_texture *texture, const footprint *at, int channels, vtexel *texel) {
    const bool is_near = LANES == 8 && texture->memory && v_all(((at->corner - at->corner[0]) & -2 * LANES) == 0);
    if (texture->planes == 1) *texel = with_red(splat_float(0));
    for (int c = 0; c < texture->planes; c++) {
        if (!(channels >> c & 1)) continue;
        const size_t plane = c * texture->plane_step;
        texel->c[c] = bilinear(is_near ? load_near_four(at, plane) : gather_four(at, plane), at->across, at->up);
    }
}

/// Bytes are still to be decoded.
INLINE void filter_footprint(const cpu_texture *texture, const footprint *at, int channels, vtexel *texel) {
    if (texture->layout == LAYOUT_QUADS)
        filter_quads(at, channels, texel);
    else if (texture->layout == LAYOUT_PLANES)
        filter_planes(texture, at, channels, texel);
    else
        filter_bytes(gather_four(at, 0), texture->layout == LAYOUT_SRGB, at->across, at->up, channels, texel);
}

/// The four texels round each lane's sample, in any mip and at any edge.
typedef struct any_footprint {
    lane_indices mips;
    vint rows[2]; ///< The numbers of the left texels.
    vint step;    ///< From those to the right ones.
    vfloat across, up;
} any_footprint;

INLINE any_footprint find_any_footprint(const texture_binding *binding, vint mip, vfloat u, vfloat v, vfloat layer) {
    const cpu_texture *texture = texture_of(binding);
    const vint width = v_max_int(splat_int(texture->width) >> mip, splat_int(1));
    const vint height = v_max_int(splat_int(texture->height) >> mip, splat_int(1));
    const taps x = taps_along(u, width, binding->sampler.address_u),
               y = taps_along(v, height, binding->sampler.address_v);
    const vint first = texture->layers > 1 ? x.low + layer_of(texture, layer) * (width * height) : x.low;
    return (any_footprint){
        spilled(mip), {first + y.low * width, first + y.high * width}, x.high - x.low, x.weight, y.weight};
}

INLINE addresses addresses_in_mips(const cpu_texture *texture, const any_footprint *at, vint indices, size_t size) {
    const lane_indices spill = spilled(indices);
    addresses made;
    UNROLLED for (int i = 0; i < LANES; i++) made.at[i] =
        (const char *)texture->mips[at->mips.at[i]] + spill.at[i] * size;
    return made;
}

INLINE four gather_any_four(const cpu_texture *texture, const any_footprint *at, size_t plane) {
    const bool are_neighbours = v_all(at->step == 1);
    vpair rows[2];
    UNROLLED for (int row = 0; row < 2; row++) {
        const addresses left = addresses_in_mips(texture, at, at->rows[row], WORD);
        if (are_neighbours) {
            rows[row] = gather_pair(&left, plane * WORD);
        } else {
            const addresses right = addresses_in_mips(texture, at, at->rows[row] + at->step, WORD);
            rows[row] = (vpair){gather(&left, plane * WORD), gather(&right, plane * WORD)};
        }
    }
    return (four){rows[0], rows[1]};
}

/// In the lanes of `nearest`, only the nearest texel counts. Bytes are still to be decoded.
__attribute__((noinline)) static void filter_anywhere(const texture_binding *binding, vint mip, vint nearest, vfloat u,
                                                      vfloat v, vfloat layer, int channels, vtexel *texel) {
    const cpu_texture *texture = texture_of(binding);
    any_footprint at = find_any_footprint(binding, mip, u, v, layer);
    if (v_any(nearest)) {
        const vint row = v_select_int(at.up >= 0.5f, at.rows[1], at.rows[0]) + (at.step & (at.across >= 0.5f));
        UNROLLED for (int i = 0; i < 2; i++) at.rows[i] = v_select_int(nearest, row, at.rows[i]);
        at.step &= ~nearest;
    }
    if (texture->layout <= LAYOUT_SRGB) {
        filter_bytes(gather_any_four(texture, &at, 0), texture->layout == LAYOUT_SRGB, at.across, at.up, channels,
                     texel);
    } else if (texture->layout == LAYOUT_PLANES) {
        *texel = with_red(splat_float(0));
        for (int c = 0; c < texture->planes; c++)
            if (channels >> c & 1)
                texel->c[c] = bilinear(gather_any_four(texture, &at, c * texture->plane_step), at.across, at.up);
    } else {
        vtexel q[4];
        for (int i = 0; i < 4; i++) {
            const addresses from = addresses_in_mips(texture, &at, at.rows[i / 2] + (at.step & -(i % 2)), QUAD);
            q[i] = gather_quads(&from, 0);
        }
        EACH_CHANNEL(c, 15)
            texel->c[c] = bilinear((four){{q[0].c[c], q[1].c[c]}, {q[2].c[c], q[3].c[c]}}, at.across, at.up);
    }
}

void fetch_scattered(const cpu_texture *texture, vint indices, int channels, vtexel *texel) {
    if (texture->layout == LAYOUT_QUADS) {
        const addresses from = addresses_in(texture->mips[0], indices, QUAD);
        *texel = gather_quads(&from, 0);
        return;
    }
    const addresses from = addresses_in(texture->mips[0], indices, WORD);
    if (texture->layout == LAYOUT_PLANES) {
        if (texture->planes == 1) *texel = with_red(splat_float(0));
        EACH_CHANNEL(c, texture->planes == 1 ? channels & 1 : channels)
            texel->c[c] = gather(&from, c * texture->plane_step * WORD);
        return;
    }
    const vfloat words = v_all(indices == indices[0] + LANE_NUMBERS) ? load_float(from.at[0]) : gather(&from, 0);
    EACH_CHANNEL(c, channels)
        texel->c[c] = channel_of((vpair){words, words}, c, c < 3 && texture->layout == LAYOUT_SRGB).left;
    decode(texture, channels, texel);
}

void sample_base_into(const texture_binding *binding, vfloat u, vfloat v, vfloat layer, int channels, vtexel *texel) {
    const cpu_texture *texture = texture_of(binding);
    const bool is_nearest = binding->sampler.magnify_nearest;
    footprint at;
    if (!find_footprint(binding, 0, u, v, layer, &at)) {
        filter_anywhere(binding, splat_int(0), splat_bool(is_nearest), u, v, layer, channels, texel);
    } else if (is_nearest) {
        fetch_scattered(texture, at.corner - (at.across >= 0.5f) + (texture->width & (at.up >= 0.5f)), channels, texel);
        return;
    } else {
        filter_footprint(texture, &at, channels, texel);
    }
    decode(texture, channels, texel);
}

static void filter_mip(const texture_binding *binding, vint mip, vint nearest, vfloat u, vfloat v, vfloat layer,
                       int channels, vtexel *texel) {
    footprint at;
    if (v_all((mip == mip[0]) & ~nearest) && find_footprint(binding, mip[0], u, v, layer, &at))
        filter_footprint(texture_of(binding), &at, channels, texel);
    else
        filter_anywhere(binding, mip, nearest, u, v, layer, channels, texel);
}

void sample_mips_into(const texture_binding *binding, vfloat u, vfloat v, vfloat layer, vfloat mip, int channels,
                      vtexel *texel) {
    const cpu_texture *texture = texture_of(binding);
    const sampler *sampler = &binding->sampler;
    mip += sampler->mip_bias;
    const vint nearest =
        v_select_int(mip > 0, splat_bool(sampler->filter == FILTER_NEAREST), splat_bool(sampler->magnify_nearest != 0));
    const int last = sampler->filter >= FILTER_BILINEAR_MIP ? texture->last_mip : 0;
    mip = v_clamp(sampler->filter == FILTER_TRILINEAR ? mip : v_round(mip), 0, (float)last);
    const vint larger = v_to_int(mip);
    const vfloat blend = mip - v_to_float(larger);
    filter_mip(binding, larger, nearest, u, v, layer, channels, texel);
    if (v_any(blend > 0)) {
        vtexel smaller = {0};
        filter_mip(binding, v_min_int(larger + 1, splat_int(last)), splat_int(0), u, v, layer, channels, &smaller);
        EACH_CHANNEL(c, channels)
            texel->c[c] = v_select(blend > 0, v_lerp(texel->c[c], smaller.c[c], blend), texel->c[c]);
    }
    decode(texture, channels, texel);
}

INLINE vfloat compared(four stored, vfloat depth, vfloat across, vfloat up) {
    const vint one = (vint)splat_float(1);
    return bilinear((four){{(vfloat)(one & (depth >= stored.low.left)), (vfloat)(one & (depth >= stored.low.right))},
                           {(vfloat)(one & (depth >= stored.high.left)), (vfloat)(one & (depth >= stored.high.right))}},
                    across, up);
}

__attribute__((noinline)) static vfloat shadow_anywhere(const texture_binding *binding, vfloat u, vfloat v,
                                                        vfloat layer, vfloat depth) {
    const any_footprint at = find_any_footprint(binding, splat_int(0), u, v, layer);
    return compared(gather_any_four(texture_of(binding), &at, 0), depth, at.across, at.up);
}

vfloat sample_shadow(const texture_binding *binding, vfloat u, vfloat v, vfloat layer, vfloat depth) {
    footprint at;
    if (!find_footprint(binding, 0, u, v, layer, &at)) return shadow_anywhere(binding, u, v, layer, depth);
    return compared(gather_four(&at, 0), depth, at.across, at.up);
}
