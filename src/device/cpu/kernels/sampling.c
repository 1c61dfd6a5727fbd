// A lookup has three steps: find the texels, load and filter them, and decode the mean. Each is a short loop over the
// wave, so that one group's loads are under way while another's are filtered.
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

/// The four texels round each lane's sample.
typedef struct footprint {
    vint rows[2]; ///< The numbers of the left texels, in their mips.
    vint step;    ///< From those to the right ones: 1, except at a texture's edge.
    vfloat across, up;
} footprint;

typedef struct lookup {
    footprint groups[WAVE_GROUPS];
    const cpu_texture *texture;
    const vint *mips;       ///< Null for the first.
    unsigned wave, at_edge; ///< The latter has a bit for each group with a step that is not 1.
} lookup;

INLINE void find_footprints(lookup *restrict into, const texture_binding *binding, const sample_coordinates *given,
                            const vint *mips, unsigned wave) {
    const cpu_texture *texture = texture_of(binding);
    const sample_coordinates at = *given;
    const sampler sampler = binding->sampler;
    const vint full_width = splat_int(texture->width), full_height = splat_int(texture->height);
    const float last_layer = (float)texture->layers - 1;
    unsigned at_edge = 0;
    EACH_LANE(g, wave) {
        const vint width = mips ? v_max_int(full_width >> mips[g], splat_int(1)) : full_width;
        const vint height = mips ? v_max_int(full_height >> mips[g], splat_int(1)) : full_height;
        const taps x = taps_along(at.u[g], width, sampler.address_u),
                   y = taps_along(at.v[g], height, sampler.address_v);
        vint first = x.low;
        if (at.layer && last_layer > 0)
            first += v_to_int(v_clamp(at.layer[g] + 0.5f, 0, last_layer)) * (width * height);
        into->groups[g] =
            (footprint){{first + y.low * width, first + y.high * width}, x.high - x.low, x.weight, y.weight};
        at_edge |= (unsigned)!v_all(x.high - x.low == 1) << g;
    }
    into->texture = texture;
    into->mips = mips;
    into->wave = wave;
    into->at_edge = at_edge;
}

INLINE vint nearest_texel(const footprint *at) {
    return v_select_int(at->up >= 0.5f, at->rows[1], at->rows[0]) + (at->step & (at->across >= 0.5f));
}

/// `texels` must be in memory already, from where they are read one by one.
INLINE addresses addresses_of(const lookup *lookup, unsigned g, const vint *texels, size_t texel_size) {
    const uint32_t *numbers = (const uint32_t *)texels;
    addresses made;
    UNROLLED for (int i = 0; i < LANES; i++) made.at[i] =
        (const char *)lookup->texture->mips[lookup->mips ? lookup->mips[g][i] : 0] + numbers[i] * texel_size;
    return made;
}

/// One word of each of the four texels.
typedef struct four {
    vpair low, high;
} four;

INLINE vfloat bilinear(four texels, vfloat across, vfloat up) {
    return v_lerp(v_lerp(texels.low.left, texels.high.left, up), v_lerp(texels.low.right, texels.high.right, up),
                  across);
}

__attribute__((noinline)) static void gather_at_edge(const lookup *lookup, unsigned g, size_t texel_size, size_t offset,
                                                     four *words) {
    const footprint *at = &lookup->groups[g];
    const vint corners[] = {at->rows[0], at->rows[0] + at->step, at->rows[1], at->rows[1] + at->step};
    vfloat *into[] = {&words->low.left, &words->low.right, &words->high.left, &words->high.right};
    UNROLLED for (int i = 0; i < 4; i++) {
        const addresses from = addresses_of(lookup, g, &corners[i], texel_size);
        *into[i] = gather(&from, offset);
    }
}

INLINE four gather_four(const lookup *lookup, unsigned g, size_t plane) {
    if (__builtin_expect(lookup->at_edge >> g & 1, false)) {
        four words;
        gather_at_edge(lookup, g, WORD, plane * WORD, &words);
        return words;
    }
    const addresses low = addresses_of(lookup, g, &lookup->groups[g].rows[0], WORD);
    const vpair low_words = gather_pair(&low, plane * WORD);
    const addresses high = addresses_of(lookup, g, &lookup->groups[g].rows[1], WORD);
    return (four){low_words, gather_pair(&high, plane * WORD)};
}

// Red, green and blue are not shifted down. `decode` makes up for that.
INLINE vfloat raw_channel(vfloat words, int channel, bool squared) {
    const vfloat value = channel == 3 ? byte_channel((vint)words, 3) : v_to_float((vint)words & 255 << 8 * channel);
    return squared && channel < 3 ? value * value : value;
}

// Decoding sRGB four times would cost more than all the rest. The squares of the bytes are nearly linear, so those are
// filtered, and this makes the mean exact for an even colour.
INLINE vfloat decode(vfloat raw, int channel, bool is_srgb) {
    const float scale = 1.0f / 255 / (float)(1 << 8 * (channel % 3));
    return is_srgb && channel < 3 ? v_srgb_to_linear(v_sqrt(raw) * scale) : raw * scale;
}

INLINE void decode_wave(const cpu_texture *texture, int channels, unsigned wave, wave_texels texels) {
    if (texture->layout == LAYOUT_SRGB) {
        EACH_CHANNEL(c, channels)
            EACH_LANE(g, wave) texels[c][g] = decode(texels[c][g], c, true);
    } else if (texture->layout == LAYOUT_BYTES) {
        EACH_CHANNEL(c, channels)
            EACH_LANE(g, wave) texels[c][g] = decode(texels[c][g], c, false);
    }
}

INLINE void filter_bytes(const lookup *lookup, bool is_srgb, int channels, vfloat (*restrict texels)[WAVE_GROUPS]) {
    four gathered[WAVE_GROUPS];
    EACH_LANE(g, lookup->wave) gathered[g] = gather_four(lookup, g, 0);
    EACH_LANE(g, lookup->wave) {
        const four words = gathered[g];
        EACH_CHANNEL(c, channels)
            texels[c][g] =
                bilinear((four){{raw_channel(words.low.left, c, is_srgb), raw_channel(words.low.right, c, is_srgb)},
                                {raw_channel(words.high.left, c, is_srgb), raw_channel(words.high.right, c, is_srgb)}},
                         lookup->groups[g].across, lookup->groups[g].up);
    }
}

// A texel's four channels are filtered together, and transposed only once.
INLINE vtexel filter_inner_quads(const lookup *lookup, unsigned g) {
    const footprint *at = &lookup->groups[g];
    const addresses low = addresses_of(lookup, g, &at->rows[0], QUAD),
                    high = addresses_of(lookup, g, &at->rows[1], QUAD);
    const vfloat x = at->across;
    const vfloat across[] = {SHUFFLE(x, x, 0, 0, 0, 0), SHUFFLE(x, x, 1, 1, 1, 1), SHUFFLE(x, x, 2, 2, 2, 2),
                             SHUFFLE(x, x, 3, 3, 3, 3)};
    const float *up = (const float *)&at->up;
    vtexel quads;
    UNROLLED for (int i = 0; i < 4; i++) {
        // With eight lanes, one load takes a texel and its right neighbour.
        const int other = i + LANES - 4;
        const size_t skip = LANES == 8 ? 0 : QUAD;
        const vfloat a = v_lerp(load_float(low.at[i]), load_float(high.at[i]), splat_float(up[i]));
        const vfloat b =
            v_lerp(load_float(low.at[other] + skip), load_float(high.at[other] + skip), splat_float(up[other]));
#if LANES == 8
        const vfloat crossed = _mm256_permute2f128_ps(a, b, 0x21);
        quads.c[i] = v_lerp(_mm256_blend_ps(a, crossed, 0xf0), _mm256_blend_ps(crossed, b, 0xf0), across[i]);
#else
        quads.c[i] = v_lerp(a, b, across[i]);
#endif
    }
    return transposed(quads);
}

INLINE void filter_quads(const lookup *lookup, int channels, vfloat (*restrict texels)[WAVE_GROUPS]) {
    EACH_LANE(g, lookup->wave & ~lookup->at_edge) {
        const vtexel mean = filter_inner_quads(lookup, g);
        EACH_CHANNEL(c, 15) texels[c][g] = mean.c[c];
    }
    EACH_LANE(g, lookup->at_edge)
        for (int c = 0; c < 4; c++) {
            if (!(channels >> c & 1)) continue;
            four words;
            gather_at_edge(lookup, g, QUAD, (size_t)c * WORD, &words);
            texels[c][g] = bilinear(words, lookup->groups[g].across, lookup->groups[g].up);
        }
}

// A full-screen pass mostly reads along one row. Then two vectors of the row hold all that the lanes need.
INLINE bool reads_one_row(const lookup *lookup, unsigned g) {
    const footprint *at = &lookup->groups[g];
    const vint offsets = at->rows[0] - at->rows[0][0];
    return !lookup->mips && lookup->texture->memory &&
           v_all((offsets >= 0) & (offsets + at->step < 2 * LANES) & (at->step >= 0) & (at->up == at->up[0]) &
                 (at->rows[1] - at->rows[1][0] == offsets));
}

INLINE vfloat filter_row(const uint32_t *plane, const footprint *at, bool is_wide) {
    const uint32_t *low = plane + at->rows[0][0], *high = plane + at->rows[1][0];
    const vint left = at->rows[0] - at->rows[0][0], right = left + at->step;
    const vfloat first = v_lerp(load_float(low), load_float(high), at->up);
    if (!is_wide) return v_lerp(permuted(first, left), permuted(first, right), at->across);
    const vfloat second = v_lerp(load_float(low + LANES), load_float(high + LANES), at->up);
    return v_lerp(v_select(left < LANES, permuted(first, left), permuted(second, left)),
                  v_select(right < LANES, permuted(first, right), permuted(second, right)), at->across);
}

INLINE void filter_planes(const lookup *lookup, int channels, vfloat (*restrict texels)[WAVE_GROUPS]) {
    const cpu_texture *texture = lookup->texture;
    unsigned in_row = 0, wide = 0;
    EACH_LANE(g, lookup->wave) {
        const footprint *at = &lookup->groups[g];
        in_row |= (unsigned)reads_one_row(lookup, g) << g;
        wide |= (unsigned)v_any(at->rows[0] - at->rows[0][0] + at->step >= LANES) << g;
    }
    for (int c = 0; c < 4; c++) {
        if (!(channels >> c & 1)) continue;
        if (c >= texture->planes) {
            EACH_LANE(g, lookup->wave) texels[c][g] = splat_float(c == 3);
            continue;
        }
        const size_t plane = c * texture->plane_step;
        EACH_LANE(g, in_row & ~wide) texels[c][g] = filter_row(texture->mips[0] + plane, &lookup->groups[g], false);
        EACH_LANE(g, in_row & wide) texels[c][g] = filter_row(texture->mips[0] + plane, &lookup->groups[g], true);
        EACH_LANE(g, lookup->wave & ~in_row)
            texels[c][g] = bilinear(gather_four(lookup, g, plane), lookup->groups[g].across, lookup->groups[g].up);
    }
}

/// Bytes are still to be decoded.
INLINE void filter(const lookup *lookup, int channels, wave_texels texels) {
    switch (lookup->texture->layout) {
    case LAYOUT_BYTES: filter_bytes(lookup, false, channels, texels); break;
    case LAYOUT_SRGB: filter_bytes(lookup, true, channels, texels); break;
    case LAYOUT_PLANES: filter_planes(lookup, channels, texels); break;
    case LAYOUT_QUADS: filter_quads(lookup, channels, texels); break;
    }
}

INLINE void fetch_from_planes(const cpu_texture *texture, vint indices, int channels, vtexel *texel) {
    const vint offsets = indices - indices[0];
    if (texture->memory && v_all((offsets & -LANES) == 0)) { // A short run, as of a smaller target.
        EACH_CHANNEL(c, channels)
            texel->c[c] = load_window(texture->mips[0] + indices[0] + c * texture->plane_step, offsets);
        return;
    }
    const addresses from = addresses_in(texture->mips[0], indices, WORD);
    EACH_CHANNEL(c, channels) texel->c[c] = gather(&from, c * texture->plane_step * WORD);
}

void fetch_scattered(const cpu_texture *texture, vint indices, int channels, vtexel *texel) {
    if (texture->layout == LAYOUT_QUADS) {
        const addresses from = addresses_in(texture->mips[0], indices, QUAD);
        *texel = gather_quads(&from, 0);
        return;
    }
    if (texture->layout == LAYOUT_PLANES) {
        if (texture->planes == 1) *texel = with_red(splat_float(0));
        fetch_from_planes(texture, indices, texture->planes == 1 ? channels & 1 : channels, texel);
        return;
    }
    const addresses from = addresses_in(texture->mips[0], indices, WORD);
    const bool is_srgb = texture->layout == LAYOUT_SRGB;
    const vfloat words = v_all(indices == indices[0] + LANE_NUMBERS) ? load_float(from.at[0]) : gather(&from, 0);
    EACH_CHANNEL(c, channels) texel->c[c] = decode(raw_channel(words, c, is_srgb), c, is_srgb);
}

void sample_base(const texture_binding *binding, const sample_coordinates *at, int channels, unsigned wave,
                 wave_texels texels) {
    lookup lookup;
    find_footprints(&lookup, binding, at, NULL, wave);
    if (!binding->sampler.magnify_nearest) {
        filter(&lookup, channels, texels);
        decode_wave(lookup.texture, channels, wave, texels);
        return;
    }
    EACH_LANE(g, wave) {
        vtexel texel = {0};
        fetch_scattered(lookup.texture, nearest_texel(&lookup.groups[g]), channels, &texel);
        EACH_CHANNEL(c, 15) texels[c][g] = texel.c[c];
    }
}

static bool minifies_nearest(const sampler *sampler) {
    return sampler->filter == FILTER_NEAREST || sampler->filter == FILTER_NEAREST_MIP;
}

// In the lanes that want the nearest texel, the footprint shrinks to that.
static void snap_to_nearest(lookup *lookup, const sampler *sampler, const vfloat *wanted_mips) {
    EACH_LANE(g, lookup->wave) {
        footprint *at = &lookup->groups[g];
        const vint snaps = v_select_int(wanted_mips[g] + sampler->mip_bias > 0, splat_bool(minifies_nearest(sampler)),
                                        splat_bool(sampler->magnify_nearest != 0));
        const vint nearest = nearest_texel(at);
        UNROLLED for (int i = 0; i < 2; i++) at->rows[i] = v_select_int(snaps, nearest, at->rows[i]);
        at->step &= ~snaps;
        lookup->at_edge |= (unsigned)v_any(snaps) << g;
    }
}

/// `wanted_mips` is null if no lane wants the nearest texel.
__attribute__((noinline, nonnull(3))) static void filter_mips(const texture_binding *binding,
                                                              const sample_coordinates *at, const vint *mips,
                                                              const vfloat *wanted_mips, int channels, unsigned wave,
                                                              wave_texels texels) {
    lookup lookup;
    find_footprints(&lookup, binding, at, mips, wave);
    if (wanted_mips) snap_to_nearest(&lookup, &binding->sampler, wanted_mips);
    lookup.mips = mips;
    filter(&lookup, channels, texels);
}

void sample_mips(const texture_binding *binding, const sample_coordinates *at, int channels, unsigned wave,
                 wave_texels texels) {
    const cpu_texture *texture = texture_of(binding);
    const sampler sampler = binding->sampler;
    const int last = sampler.filter >= FILTER_NEAREST_MIP ? texture->last_mip : 0;
    if (!wave) return;
    vint mips[WAVE_GROUPS];
    vfloat blends[WAVE_GROUPS];
    unsigned blending = 0;
    EACH_LANE(g, wave) {
        const vfloat wanted = at->mip[g] + sampler.mip_bias;
        const vfloat mip = v_clamp(sampler.filter == FILTER_TRILINEAR ? wanted : v_round(wanted), 0, (float)last);
        mips[g] = v_to_int(mip);
        blends[g] = mip - v_to_float(mips[g]);
        blending |= (unsigned)v_any(blends[g] > 0) << g;
    }
    const bool may_snap = minifies_nearest(&sampler) || sampler.magnify_nearest;
    filter_mips(binding, at, mips, may_snap ? at->mip : NULL, channels, wave, texels);
    if (blending) {
        wave_texels smaller;
        EACH_LANE(g, blending) mips[g] = v_min_int(mips[g] + 1, splat_int(last));
        filter_mips(binding, at, mips, NULL, channels, blending, smaller);
        EACH_CHANNEL(c, channels)
            EACH_LANE(g, blending)
                texels[c][g] = v_select(blends[g] > 0, v_lerp(texels[c][g], smaller[c][g], blends[g]), texels[c][g]);
    }
    decode_wave(texture, channels, wave, texels);
}

INLINE vfloat compared(vfloat depth, vfloat stored) { return (vfloat)((vint)splat_float(1) & (depth >= stored)); }

void sample_shadow(const texture_binding *binding, const sample_coordinates *at, int channels, unsigned wave,
                   wave_texels texels) {
    (void)channels;
    lookup lookup;
    find_footprints(&lookup, binding, at, NULL, wave);
    EACH_LANE(g, wave) {
        const four stored = gather_four(&lookup, g, 0);
        const vfloat depth = at->depth[g];
        texels[0][g] = bilinear((four){{compared(depth, stored.low.left), compared(depth, stored.low.right)},
                                       {compared(depth, stored.high.left), compared(depth, stored.high.right)}},
                                lookup.groups[g].across, lookup.groups[g].up);
    }
}
