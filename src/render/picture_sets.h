// Several pictures of one size in one of the driver's objects: as the layers of an array, or interleaved in a table.
#pragma once

#include "image/texel_table.h"
#include "render/uploads.h"

typedef struct renderer renderer;

/// As the layers of a mip-mapped array.
const gpu_texture *upload_layers(uploads *cache, image *const *layers, int count, bool srgb);

/// Pictures that are sampled together.
typedef struct picture_set {
    image_upload pictures[TEXEL_TABLE_MAX_PICTURES];
    int count;
} picture_set;

uint64_t picture_sets_key(const picture_set *sets, int set_count);

/// Whether the driver is better served by a table of so many sets of pictures like this one.
bool table_is_faster(const uploads *cache, const image *picture, int set_count);

/// Sets the inputs of shaders/lib/texel_table.glsl to a table that holds the sets one after another.
void bind_table(renderer *engine, const picture_set *sets, int set_count, text_builder *defines);
