// The textures that a model's materials use: listed while it is read, then decoded together, each once.
#pragma once

#include "base/file.h"
#include "base/loader.h"
#include "formats/name_table.h"
#include "image/codecs/codec.h"
#include "model/material.h"

typedef struct texture_source {
    char *place; ///< Where the model first names it: "file: place".
    char *path;  ///< Null if it is embedded.
    file_data data;
    map_images images;
    char *problem; ///< Why there is no image.
} texture_source;

/// All zeros is empty.
typedef struct texture_set {
    ARRAY(texture_source) sources;
    name_table by_path;
} texture_set;

/// Both return the source's index. `reference` is as written inside `referrer`; `bytes` are borrowed until decoding.
int texture_set_add_file(texture_set *set, const char *referrer, const char *place, const char *reference,
                         const file_access *files);
int texture_set_add_bytes(texture_set *set, const char *referrer, const char *place, const uint8_t *bytes, size_t size);
/// Adds embedded bytes that several materials may ask for, under one `key`.
int texture_set_add_shared(texture_set *set, const char *referrer, const char *key, const file_data *embedded);

/// Decodes in parallel, then warns about each source that could not be read. Fails if they are too large together.
bool texture_set_decode(texture_set *set, const loader *loader);

/// A new reference to a source's image as that role reads it, or to a fallback.
image *texture_set_image(const texture_set *set, int index, map_role role);

void texture_set_release(texture_set *set);
