#include "device/cpu/kernels/sampling.h"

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

/// The four texels round a sample, by their numbers within a mip.
typedef struct footprint {
    vint rows[2]; ///< The left texels.
    vint step;    ///< From those to the right ones: 1, except at the texture's edge.
    vfloat across, up;
} footprint;

INLINE footprint footprint_of(const cpu_texture *texture, const sampler *sampler, vint width, vint height, vfloat u,
                              vfloat v, vfloat layer) {
    const taps x = taps_along(u, width, sampler->address_u), y = taps_along(v, height, sampler->address_v);
    vint first = x.low;
    if (texture->layers > 1) first += v_to_int(v_clamp(layer + 0.5f, 0, (float)texture->layers - 1)) * (width * height);
    return (footprint){{first + y.low * width, first + y.high * width}, x.high - x.low, x.weight, y.weight};
}

INLINE vint nearest_texel(const footprint *at) {
    return v_select_int(at->up >= 0.5f, at->rows[1], at->rows[0]) + (at->step & (at->across >= 0.5f));
}

/// `mips` is null if all lanes read the first.
INLINE addresses texel_addresses(const cpu_texture *texture, const lane_indices *mips, vint indices, size_t size) {
    if (!mips) return addresses_in(texture->mips[0], indices, size);
    const lane_indices spill = spilled(indices);
    addresses made;
    UNROLLED for (int i = 0; i < LANES; i++) made.at[i] = (const char *)texture->mips[mips->at[i]] + spill.at[i] * size;
    return made;
}

/// One row of a footprint, in a texture of one word to a texel.
INLINE vpair load_row(const cpu_texture *texture, const lane_indices *mips, const footprint *at, int row, int plane) {
    const size_t offset = plane * texture->plane_step * sizeof(uint32_t);
    const addresses left = texel_addresses(texture, mips, at->rows[row], sizeof(uint32_t));
    if (__builtin_expect(v_all(at->step == 1), true)) return gather_pair(&left, offset);
    const addresses right = texel_addresses(texture, mips, at->rows[row] + at->step, sizeof(uint32_t));
    return (vpair){gather(&left, offset), gather(&right, offset)};
}

INLINE vfloat bilinear(vpair low, vpair high, const footprint *at) {
    return v_lerp(v_lerp(low.left, low.right, at->across), v_lerp(high.left, high.right, at->across), at->up);
}

INLINE vpair channel_of(vpair words, int channel, bool squared) {
    const vfloat left = byte_channel((vint)words.left, channel), right = byte_channel((vint)words.right, channel);
    return squared ? (vpair){left * left, right * right} : (vpair){left, right};
}

// Decoding sRGB four times would cost more than all the rest. The squares of the bytes are nearly linear, so those are
// filtered, and `decoded` makes the mean exact for an even colour.
INLINE vtexel filter_bytes(const cpu_texture *texture, const lane_indices *mips, const footprint *at, int channels) {
    const vpair low = load_row(texture, mips, at, 0, 0), high = load_row(texture, mips, at, 1, 0);
    vtexel texel = {0};
    EACH_CHANNEL(c, channels) {
        const bool squared = c < 3 && texture->layout == LAYOUT_SRGB;
        texel.c[c] = squared ? bilinear(channel_of(low, c, true), channel_of(high, c, true), at)
                             : bilinear(channel_of(low, c, false), channel_of(high, c, false), at);
    }
    return texel;
}

INLINE vtexel decoded(const cpu_texture *texture, vtexel texel, int channels) {
    EACH_CHANNEL(c, channels)
        texel.c[c] = c < 3 && texture->layout == LAYOUT_SRGB ? v_srgb_to_linear(v_sqrt(texel.c[c]) / 255)
                                                             : texel.c[c] * (1.0f / 255);
    return texel;
}

// A texel's four channels are filtered together, and transposed only once.
INLINE vtexel filter_quads(const cpu_texture *texture, const lane_indices *mips, const footprint *at) {
    const size_t size = 4 * sizeof(uint32_t);
    const vfloat x = at->across, y = at->up;
    const vfloat across[] = {SHUFFLE(x, x, 0, 0, 0, 0), SHUFFLE(x, x, 1, 1, 1, 1), SHUFFLE(x, x, 2, 2, 2, 2),
                             SHUFFLE(x, x, 3, 3, 3, 3)};
    const vfloat up[] = {SHUFFLE(y, y, 0, 0, 0, 0), SHUFFLE(y, y, 1, 1, 1, 1), SHUFFLE(y, y, 2, 2, 2, 2),
                         SHUFFLE(y, y, 3, 3, 3, 3)};
    vtexel rows[2];
    UNROLLED for (int row = 0; row < 2; row++) {
        const addresses left = texel_addresses(texture, mips, at->rows[row], size);
        if (__builtin_expect(v_all(at->step == 1), true)) {
            UNROLLED for (int i = 0; i < 4; i++) rows[row].c[i] =
                v_lerp(load_quad(&left, i, 0), load_quad(&left, i, size), across[i]);
        } else {
            const addresses right = texel_addresses(texture, mips, at->rows[row] + at->step, size);
            UNROLLED for (int i = 0; i < 4; i++) rows[row].c[i] =
                v_lerp(load_quad(&left, i, 0), load_quad(&right, i, 0), across[i]);
        }
    }
    UNROLLED for (int i = 0; i < 4; i++) rows[0].c[i] = v_lerp(rows[0].c[i], rows[1].c[i], up[i]);
    return transposed(rows[0]);
}

/// Where all lanes read near one another in a row, a load and a permutation take the place of a gather.
INLINE vfloat load_near(const uint32_t *first, vint offsets, bool is_wide) {
    const vfloat near = load_window(first, offsets);
    return is_wide ? v_select(offsets >= LANES, load_window(first + LANES, offsets), near) : near;
}

INLINE vtexel filter_planes(const cpu_texture *texture, const lane_indices *mips, const footprint *at, int channels) {
    vtexel texel = with_red(splat_float(0));
    if (texture->planes == 1) channels &= 1;
    const vint left = at->rows[0] - at->rows[0][0], right = left + at->step, both = left | right;
    const bool is_near = LANES == 8 && !mips && texture->memory &&
                         v_all(((both & -2 * LANES) == 0) & (at->rows[1] - at->rows[1][0] == left));
    if (!is_near) {
        for (int c = 0; c < 4; c++)
            if (channels >> c & 1)
                texel.c[c] = bilinear(load_row(texture, mips, at, 0, c), load_row(texture, mips, at, 1, c), at);
        return texel;
    }
    const bool is_wide = v_any(both >= LANES);
    EACH_CHANNEL(c, channels) {
        const uint32_t *plane = texture->mips[0] + c * texture->plane_step, *low = plane + at->rows[0][0],
                       *high = plane + at->rows[1][0];
        texel.c[c] = bilinear((vpair){load_near(low, left, is_wide), load_near(low, right, is_wide)},
                              (vpair){load_near(high, left, is_wide), load_near(high, right, is_wide)}, at);
    }
    return texel;
}

static bool has_bytes(const cpu_texture *texture) { return texture->layout <= LAYOUT_SRGB; }

/// Bytes are still to be decoded.
INLINE vtexel filter(const cpu_texture *texture, const lane_indices *mips, const footprint *at, int channels) {
    if (has_bytes(texture)) return filter_bytes(texture, mips, at, channels);
    return texture->layout == LAYOUT_QUADS ? filter_quads(texture, mips, at)
                                           : filter_planes(texture, mips, at, channels);
}

vtexel fetch_scattered(const cpu_texture *texture, vint indices, int channels) {
    if (texture->layout == LAYOUT_QUADS) {
        const addresses from = addresses_in(texture->mips[0], indices, 4 * sizeof(uint32_t));
        return gather_quads(&from, 0);
    }
    const addresses from = addresses_in(texture->mips[0], indices, sizeof(uint32_t));
    vtexel texel = with_red(splat_float(0));
    if (texture->layout == LAYOUT_PLANES) {
        EACH_CHANNEL(c, texture->planes == 1 ? channels & 1 : channels)
            texel.c[c] = gather(&from, c * texture->plane_step * sizeof(uint32_t));
        return texel;
    }
    const vfloat words = gather(&from, 0);
    EACH_CHANNEL(c, channels)
        texel.c[c] = channel_of((vpair){words, words}, c, c < 3 && texture->layout == LAYOUT_SRGB).left;
    return decoded(texture, texel, channels);
}

vtexel sample_base(const texture_binding *binding, vfloat u, vfloat v, vfloat layer, int channels) {
    const cpu_texture *texture = texture_of(binding);
    const footprint at =
        footprint_of(texture, &binding->sampler, splat_int(texture->width), splat_int(texture->height), u, v, layer);
    if (binding->sampler.magnify_nearest) return fetch_scattered(texture, nearest_texel(&at), channels);
    const vtexel texel = filter(texture, NULL, &at, channels);
    return has_bytes(texture) ? decoded(texture, texel, channels) : texel;
}

/// In the lanes of `nearest`, only the nearest texel counts.
INLINE vtexel filter_mip(const texture_binding *binding, vfloat u, vfloat v, vfloat layer, vint mip, vint nearest,
                         int channels) {
    const cpu_texture *texture = texture_of(binding);
    const vint width = v_max_int(splat_int(texture->width) >> mip, splat_int(1));
    const vint height = v_max_int(splat_int(texture->height) >> mip, splat_int(1));
    footprint at = footprint_of(texture, &binding->sampler, width, height, u, v, layer);
    if (v_any(nearest)) {
        at.across = v_select(nearest, v_floor(at.across + 0.5f), at.across);
        at.up = v_select(nearest, v_floor(at.up + 0.5f), at.up);
    }
    const lane_indices mips = spilled(mip);
    return filter(texture, &mips, &at, channels);
}

static vtexel filter_smaller_mip(const texture_binding *binding, vfloat u, vfloat v, vfloat layer, vint mip,
                                 int channels) {
    return filter_mip(binding, u, v, layer, mip, splat_int(0), channels);
}

vtexel sample_mips(const texture_binding *binding, vfloat u, vfloat v, vfloat layer, vfloat mip, int channels) {
    const cpu_texture *texture = texture_of(binding);
    const sampler *sampler = &binding->sampler;
    mip += sampler->mip_bias;
    const vint nearest =
        v_select_int(mip > 0, splat_bool(sampler->filter == FILTER_NEAREST), splat_bool(sampler->magnify_nearest != 0));
    const int last = sampler->filter >= FILTER_BILINEAR_MIP ? texture->last_mip : 0;
    mip = v_clamp(sampler->filter == FILTER_TRILINEAR ? mip : v_round(mip), 0, (float)last);
    const vint larger = v_to_int(mip);
    const vfloat blend = mip - v_to_float(larger);
    vtexel texel = filter_mip(binding, u, v, layer, larger, nearest, channels);
    if (v_any(blend > 0)) {
        const vtexel smaller = filter_smaller_mip(binding, u, v, layer, larger - (blend > 0), channels);
        EACH_CHANNEL(c, channels) texel.c[c] = v_select(blend > 0, v_lerp(texel.c[c], smaller.c[c], blend), texel.c[c]);
    }
    return has_bytes(texture) ? decoded(texture, texel, channels) : texel;
}

INLINE vpair compared(vpair stored, vfloat depth) {
    const vint one = (vint)splat_float(1);
    return (vpair){(vfloat)(one & (depth >= stored.left)), (vfloat)(one & (depth >= stored.right))};
}

vfloat sample_shadow(const texture_binding *binding, vfloat u, vfloat v, vfloat layer, vfloat depth) {
    const cpu_texture *texture = texture_of(binding);
    const footprint at =
        footprint_of(texture, &binding->sampler, splat_int(texture->width), splat_int(texture->height), u, v, layer);
    return bilinear(compared(load_row(texture, NULL, &at, 0, 0), depth),
                    compared(load_row(texture, NULL, &at, 1, 0), depth), &at);
}
