// The texture lookups that translated shaders call. Idle lanes hold rubbish, so every coordinate is clamped.
//
// `channels` has a bit for each channel that the caller reads. The others may be left unset.
#pragma once

#include "device/cpu/kernels/gather.h"
#include "device/cpu/kernels/maths.h"
#include "device/cpu/storage.h"

#define sample_base FOR_THIS_ISA(sample_base)
#define sample_mips FOR_THIS_ISA(sample_mips)
#define sample_shadow FOR_THIS_ISA(sample_shadow)
#define sample_shadow_tent FOR_THIS_ISA(sample_shadow_tent)
#define fetch_scattered FOR_THIS_ISA(fetch_scattered)

/// A wave is this many groups of pixels, which a sampler takes together. tools/shaders/waves.py says why.
enum { WAVE_GROUPS = 16 };

/// Each array has an entry for each group. Those that a lookup does not have are null.
typedef struct sample_coordinates {
    const vfloat *u, *v, *layer, *mip, *depth, *slope_u, *slope_v;
} sample_coordinates;

typedef vfloat wave_texels[4][WAVE_GROUPS];
__attribute__((unused)) static const vfloat zero_wave[WAVE_GROUPS];

/// `wave` has a bit for each group that takes part.
typedef void sampler_kernel(const texture_binding *binding, const sample_coordinates *at, int channels, unsigned wave,
                            wave_texels texels);

sampler_kernel sample_base; ///< From the first mip, with the filter for magnifying.
sampler_kernel sample_mips;
sampler_kernel sample_shadow; ///< The bilinear mean of four depth comparisons.
sampler_kernel sample_shadow_tent;

/// Texels of the first mip, by their numbers.
void fetch_scattered(const cpu_texture *texture, vint indices, int channels, vtexel *texel);

#define EACH_CHANNEL(c, channels) UNROLLED for (int(c) = 0; (c) < 4; (c)++) if ((channels) >> (c)&1)

INLINE const cpu_texture *texture_of(const texture_binding *binding) {
    return binding->storage ? binding->storage : &cpu_empty_texture;
}

/// 0 if it is not bound.
INLINE int texture_size(const texture_binding *binding, int axis) {
    const cpu_texture *texture = binding->storage;
    return !texture ? 0 : axis == 0 ? texture->width : axis == 1 ? texture->height : texture->layers;
}

/// The mip at which a pixel is one texel wide, given how u and v change from pixel to pixel. It errs low, so that
/// a texture at its own size is not minified.
INLINE vfloat mip_for(const texture_binding *binding, vfloat du_dx, vfloat dv_dx, vfloat du_dy, vfloat dv_dy) {
    const float width = (float)texture_of(binding)->width, height = (float)texture_of(binding)->height;
    const vfloat a = du_dx * width, b = dv_dx * height, c = du_dy * width, d = dv_dy * height;
    const vfloat longest = v_max(v_max(a * a + b * b, c * c + d * d), splat_float(0));
    return v_to_float((vint)longest) * 0x1p-24f - 63.501f; // A float's bits are nearly its logarithm.
}

INLINE vfloat byte_channel(vint words, int channel) { return v_to_float((vint)((vuint)words >> 8 * channel) & 255); }

/// What a texture of one channel has in the others.
INLINE vtexel with_red(vfloat red) { return (vtexel){{red, splat_float(0), splat_float(0), splat_float(1)}}; }

/// Copies only what is wanted, which keeps the rest out of the caller's registers.
INLINE vtexel channels_of(const vtexel *texel, int channels) {
    vtexel wanted = {0};
    EACH_CHANNEL(c, channels) wanted.c[c] = texel->c[c];
    return wanted;
}

/// For a group on its own.
INLINE vtexel sample_group(sampler_kernel *kernel, const texture_binding *binding, const sample_coordinates *at,
                           int channels) {
    wave_texels texels;
    kernel(binding, at, channels, 1, texels);
    vtexel wanted = {0};
    EACH_CHANNEL(c, channels) wanted.c[c] = texels[c][0];
    return wanted;
}

/// GLSL leaves open what lies outside a texture, so only the texel's number is clamped.
INLINE vint within_texture(const cpu_texture *texture, vint indices) {
#if LANES == 8
    return (vint)_mm256_min_epu32((__m256i)indices, (__m256i)splat_int(texture->last_texel));
#else
    return v_select_int((vuint)indices < (uint32_t)texture->last_texel, indices, splat_int(texture->last_texel));
#endif
}

INLINE vtexel fetch_texel(const texture_binding *binding, vint x, vint y, vint layer, int channels) {
    const cpu_texture *texture = texture_of(binding);
    const vint indices = within_texture(texture, (layer * texture->height + y) * texture->width + x);
    vtexel texel;
    // Full-screen passes mostly read a run of texels along a row.
    if (texture->layout == LAYOUT_PLANES && (texture->planes == 4 || channels == 1)) {
        if (v_all(indices == indices[0] + LANE_NUMBERS)) {
            EACH_CHANNEL(c, channels) texel.c[c] = load_float(texture->mips[0] + indices[0] + c * texture->plane_step);
            return channels_of(&texel, channels);
        }
        if (channels == 1) { // Searches through depths or lumas are worth the code.
            const addresses from = addresses_in(texture->mips[0], indices, sizeof(uint32_t));
            return with_red(gather(&from, 0));
        }
    }
    vtexel fetched;
    fetch_scattered(texture, indices, channels, &fetched);
    return channels_of(&fetched, channels);
}

/// Whether a multisampled pixel is split.
INLINE vint samples_may_differ(const texture_binding *binding, vint x, vint y) {
    const cpu_texture *texture = texture_of(binding);
    if (!texture->split) return splat_bool(0);
    const vint indices = within_texture(texture, y * texture->width + x);
    if (v_all(indices == indices[0] + LANE_NUMBERS)) return load_int(texture->split + indices[0]) != 0;
    const addresses from = addresses_in(texture->split, indices, sizeof(uint32_t));
    return (vint)gather(&from, 0) != 0;
}

INLINE vtexel fetch_sample(const texture_binding *binding, vint x, vint y, vint sample, int channels) {
    const cpu_texture *texture = texture_of(binding);
    const vint is_split = samples_may_differ(binding, x, y) & (sample > 0) & (sample < MSAA_SAMPLES);
    vtexel texel = {0};
    if (!v_all(is_split)) texel = fetch_texel(binding, x, y, splat_int(0), channels);
    if (!v_any(is_split)) return texel;
    const vint indices = within_texture(texture, y * texture->width + x) * (MSAA_SAMPLES - 1) + sample - 1;
    const addresses from = addresses_in(texture->other_samples, indices & is_split, sizeof(float4));
    const vtexel own = gather_quads(&from, 0);
    EACH_CHANNEL(c, channels) texel.c[c] = v_select(is_split, own.c[c], texel.c[c]);
    return texel;
}

INLINE int32_t buffer_int(const texture_binding *binding, int index, int channel) {
    const cpu_texture *texture = texture_of(binding);
    const size_t words = (size_t)words_per_texel(texture);
    return (int32_t)texture->mips[0][(size_t)clamp_index(index, texture->width) * words + channel % words];
}

INLINE float buffer_float(const texture_binding *binding, int index, int channel) {
    const int32_t bits = buffer_int(binding, index, channel);
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/// Only the lanes of `mask` need be right. They often want the same texel, such as a lamp's.
INLINE vtexel fetch_buffer(const texture_binding *binding, vint index, vint mask, int channels) {
    const int first = index[__builtin_ctz(lane_bits(mask) | 1 << (LANES - 1))];
    if (v_any((index != first) & mask)) {
        vtexel fetched;
        fetch_scattered(texture_of(binding), within_texture(texture_of(binding), index), channels, &fetched);
        return channels_of(&fetched, channels);
    }
    vtexel texel = {0};
    EACH_CHANNEL(c, channels) texel.c[c] = splat_float(buffer_float(binding, first, c));
    return texel;
}

/// The least value of the lanes in `mask`.
INLINE int group_min(vint values, vint mask) {
    vint least = v_select_int(mask, values, splat_int(INT32_MAX));
#if LANES == 8
    least = v_min_int(least, (vint)_mm256_permute2x128_si256((__m256i)least, (__m256i)least, 1));
#endif
    least = v_min_int(least, (vint)SHUFFLE((vfloat)least, (vfloat)least, 2, 3, 0, 1));
    return v_min_int(least, (vint)SHUFFLE((vfloat)least, (vfloat)least, 1, 0, 3, 2))[0];
}
