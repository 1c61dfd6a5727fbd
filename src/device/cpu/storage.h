// The CPU device's textures, in main memory. Rows have no padding, and layers follow one another.
#pragma once

#include "device/backend.h"

typedef enum texel_layout {
    LAYOUT_BYTES,  ///< Four channels in one word.
    LAYOUT_SRGB,   ///< The same, with the colour sRGB-encoded.
    LAYOUT_PLANES, ///< Each channel in a plane of words, so that a row of pixels is one vector. Only the first may have
                   ///< mips.
    LAYOUT_QUADS,  ///< Four words together, so that a scattered read is one load.
} texel_layout;

typedef struct cpu_texture {
    texel_layout layout;
    int width, height, layers, last_mip;
    int last_texel;    ///< Of the first mip, counted over all layers.
    int planes;        ///< 1, or for LAYOUT_PLANES 4.
    size_t plane_step; ///< In words.
    uint32_t *mips[TEXTURE_MAX_MIPS];
    /// A multisampled depth target has a layer for each sample. A colour target has each pixel's first
    /// sample in its planes. Most pixels' others are the same, and only those that `split` marks have their own.
    int samples;
    uint32_t *split;
    float4 (*other_samples)[MSAA_SAMPLES - 1];
    void *memory; ///< Null if the mips are the caller's. Its own can be read a vector or two past their end.
} cpu_texture;

/// What a sampler with no texture reads: one texel of zeros.
extern const cpu_texture cpu_empty_texture;

/// Null if there is no memory. See texture_share for `mips`, which may be null.
cpu_texture *cpu_texture_create(texture_spec spec, const void *const *mips);
void cpu_texture_write(const cpu_texture *texture, int mip, int layer, rectangle area, const void *pixels);
/// Of the first mip. `row_step` is in bytes.
void cpu_texture_read(const cpu_texture *texture, int layer, rectangle area, void *first_row, ptrdiff_t row_step);
void cpu_texture_copy(const cpu_texture *from, const cpu_texture *to, int layer, rectangle area);
void cpu_texture_clear(const cpu_texture *texture, int layer, rectangle area);
void cpu_texture_make_mips(const cpu_texture *texture);
void cpu_texture_destroy(cpu_texture *texture);

static inline int words_per_texel(const cpu_texture *texture) { return texture->layout == LAYOUT_QUADS ? 4 : 1; }

/// In the first plane.
static inline uint32_t *texel_address(const cpu_texture *texture, int mip, int layer, int x, int y) {
    const size_t row = (size_t)layer * mip_size(texture->height, mip) + y;
    return texture->mips[mip] + (row * mip_size(texture->width, mip) + x) * words_per_texel(texture);
}
