// The pictures of a file that is being written. Each is put together from channels of others, and encoded once.
#pragma once

#include "base/loader.h"
#include "formats/write/index_table.h"
#include "model/material.h"

/// One channel of a picture, or white if there is no picture.
typedef struct channel_source {
    const image *image;
    int channel;
} channel_source;

/// A channel is `offset` + `scale` x the product of its two sources, which are stretched to the largest one's size.
typedef struct channel_recipe {
    channel_source sources[2];
    float scale, offset;
} channel_recipe;

typedef struct picture_recipe {
    channel_recipe channels[4];
} picture_recipe;

/// The colours of `source`, which may be null for white, with no transparency.
picture_recipe recipe_of_colors(const image *source);
static inline channel_source source_of_map(const material_map *used) {
    return (channel_source){used->image, used->channel};
}
/// The base colour's alpha times the opacity map.
channel_recipe recipe_of_opacity(const material *surface);

typedef struct written_picture {
    picture_recipe recipe;
    byte_array png;
} written_picture;

/// All zeros is empty.
typedef struct picture_set {
    ARRAY(written_picture) pictures;
    index_table by_recipe;
} picture_set;

/// Returns the picture's index.
size_t picture_set_add(picture_set *set, const picture_recipe *recipe);
/// Fills in each `png`.
bool picture_set_encode(picture_set *set, const loader *load);
void picture_set_free(picture_set *set);
