// The MTL library of an OBJ file that is being written.
#pragma once

#include "formats/write/texture_packer.h"

/// Start it with only `stem`.
typedef struct mtl_writer {
    const char *stem; ///< What the names of its images start with.
    text_builder text;
    packed_textures packed;
    index_table indices;
} mtl_writer;

/// Returns the N of its name, "material_N". `tint` multiplies the colour.
size_t mtl_writer_add(mtl_writer *writer, const material *material, float3 tint);
/// To be freed.
char *mtl_texture_name(const mtl_writer *writer, size_t index);
void mtl_writer_free(mtl_writer *writer);
