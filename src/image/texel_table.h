// Pictures of one size and their mip levels, interleaved so that one fetch reads the same texel of them all.
// shaders/lib/texel_table.glsl samples the result. Colours are stored as the square roots of linear light.
#pragma once

#include "image/mipmaps.h"

enum { TEXEL_TABLE_MAX_PICTURES = 4 };

/// Bytes, and sides that are powers of two, so that coordinates repeat by masking.
bool texel_table_suits(const image *picture);

/// A fetch reads two words or four.
static inline int texel_table_words(int picture_count) { return picture_count > 2 ? 4 : 2; }

/// The levels go down until a side is one texel.
int texel_table_last_level(const image *picture);

/// In texels. The smallest level comes first.
size_t texel_table_size(const image *picture);
size_t texel_table_level_start(const image *picture, int level);

/// Writes `count` texels of a level, from its `first`, into every `stride`th word of `words`.
void texel_table_fill(const image *level, bool srgb, size_t first, size_t count, uint32_t *words, int stride);
