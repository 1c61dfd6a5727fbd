// Textures that the caller gives as pixels. A material names one as it would a file: "memory:NAME".
#pragma once

#include "image/image.h"

typedef struct memory_texture {
    char *name;
    image *shown; ///< What the materials hold. Null if they have asked for a texture that was never given.
    image *next;  ///< What they get at the next refresh, or null.
    bool has_holes;
    bool used;  ///< A material has asked for it.
    bool baked; ///< Something was made from its pixels.
} memory_texture;

/// It outlasts the objects, which a change may build again.
typedef struct memory_textures {
    ARRAY(memory_texture) named;
    uint32_t revision; ///< That of the last image.
} memory_textures;

/// Makes an empty one if the name is new. The pointer holds until the next call.
memory_texture *memory_texture_named(memory_textures *all, const char *name);
/// The newest image of that name, or null.
const image *memory_texture_image(const memory_textures *all, const char *name);
/// Null unless the image is one's `shown`.
memory_texture *memory_texture_showing(const memory_textures *all, const image *picture);
void memory_textures_note_baked(memory_textures *all, const image *picture);
void memory_textures_free(memory_textures *all);

/// Whether any texel is under half opaque.
bool image_has_holes(const image *picture);
