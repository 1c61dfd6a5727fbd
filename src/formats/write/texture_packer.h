// Channel packing for export: each texture is put together from channels of others, and encoded once.
#pragma once

#include "base/loader.h"
#include "formats/write/index_table.h"
#include "model/material.h"

/// One channel of an image, or white if there is no image.
typedef struct channel_source {
    const image *image;
    int channel;
} channel_source;

/// A channel is `offset` + `scale` x the product of its two sources, which are stretched to the largest one's size.
typedef struct channel_recipe {
    channel_source sources[2];
    float scale, offset;
} channel_recipe;

typedef struct texture_recipe {
    channel_recipe channels[4];
} texture_recipe;

/// The colours of `source`, which may be null for white, with no transparency.
texture_recipe recipe_of_colors(const image *source);
static inline channel_source source_of_map(const material_map *used) {
    return (channel_source){used->image, used->channel};
}
/// The base colour's alpha times the opacity map.
channel_recipe recipe_of_opacity(const material *material);

typedef struct packed_texture {
    texture_recipe recipe;
    byte_array png;
} packed_texture;

/// All zeros is empty.
typedef struct packed_textures {
    ARRAY(packed_texture) images;
    index_table by_recipe;
} packed_textures;

/// Returns the image's index.
size_t packed_textures_add(packed_textures *set, const texture_recipe *recipe);
/// Fills in each `png`.
bool packed_textures_encode(packed_textures *set, const loader *loader);
void packed_textures_free(packed_textures *set);
