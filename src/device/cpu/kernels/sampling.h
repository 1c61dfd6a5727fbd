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
#define fetch_scattered FOR_THIS_ISA(fetch_scattered)

/// From the first mip, with the filter for magnifying.
vtexel sample_base(const texture_binding *binding, vfloat u, vfloat v, vfloat layer, int channels);
vtexel sample_mips(const texture_binding *binding, vfloat u, vfloat v, vfloat layer, vfloat mip, int channels);
/// The bilinear mean of four depth comparisons.
vfloat sample_shadow(const texture_binding *binding, vfloat u, vfloat v, vfloat layer, vfloat depth);
/// Texels of the first mip, by their numbers.
vtexel fetch_scattered(const cpu_texture *texture, vint indices, int channels);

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

INLINE vtexel fetch_texel(const texture_binding *binding, vint x, vint y, vint layer, int channels) {
    const cpu_texture *texture = texture_of(binding);
    const vint row =
        v_clamp_int(layer, 0, texture->layers - 1) * texture->height + v_clamp_int(y, 0, texture->height - 1);
    const vint indices = row * texture->width + v_clamp_int(x, 0, texture->width - 1);
    // Full-screen passes mostly read a run of texels along a row.
    if (v_all(indices == indices[0] + LANE_NUMBERS)) {
        const uint32_t *first = texture->mips[0] + indices[0];
        vtexel texel = {0};
        if (texture->layout == LAYOUT_PLANES && (texture->planes == 4 || channels == 1)) {
            EACH_CHANNEL(c, channels) texel.c[c] = load_float(first + c * texture->plane_step);
            return texel;
        }
        if (texture->layout == LAYOUT_BYTES) {
            EACH_CHANNEL(c, channels) texel.c[c] = byte_channel(load_int(first), c) * (1.0f / 255);
            return texel;
        }
    }
    if (channels == 1 && texture->layout == LAYOUT_PLANES) {
        const addresses from = addresses_in(texture->mips[0], indices, sizeof(uint32_t));
        return with_red(gather(&from, 0));
    }
    return fetch_scattered(texture, indices, channels);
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
    if (v_any((index != first) & mask))
        return fetch_scattered(texture_of(binding), v_clamp_int(index, 0, texture_of(binding)->width - 1), channels);
    vtexel texel = {0};
    EACH_CHANNEL(c, channels) texel.c[c] = splat_float(buffer_float(binding, first, c));
    return texel;
}
