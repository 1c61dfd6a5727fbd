// A PLY file's header: its elements, and what each of their properties means.
#pragma once

#include "formats/scanner.h"

typedef enum ply_format { PLY_TEXT, PLY_LITTLE_ENDIAN, PLY_BIG_ENDIAN } ply_format;
typedef enum ply_type {
    PLY_I8,
    PLY_U8,
    PLY_I16,
    PLY_U16,
    PLY_I32,
    PLY_U32,
    PLY_I64,
    PLY_U64,
    PLY_F32,
    PLY_F64
} ply_type;

typedef enum ply_role {
    PLY_X,
    PLY_Y,
    PLY_Z,
    PLY_NX,
    PLY_NY,
    PLY_NZ,
    PLY_U,
    PLY_V,
    PLY_RED,
    PLY_GREEN,
    PLY_BLUE,
    PLY_SH_RED, ///< A Gaussian splat's spherical harmonics of degree 0.
    PLY_SH_GREEN,
    PLY_SH_BLUE,
    PLY_TEXTURE,
    PLY_EDGE_START,
    PLY_EDGE_END,
    PLY_INDICES, ///< This and the next are lists.
    PLY_CORNER_UVS,
    PLY_IGNORED,
} ply_role;

typedef enum ply_kind { PLY_VERTICES, PLY_FACES, PLY_STRIPS, PLY_EDGES, PLY_OTHER } ply_kind;

typedef struct ply_property {
    ply_role role;
    ply_type type, count_type;
    bool is_list;
} ply_property;

typedef struct ply_element {
    word name;
    ply_kind kind;
    size_t count;
    ARRAY(ply_property) properties;
    unsigned roles; ///< A bit for each.
} ply_element;

/// All zeros is empty.
typedef struct ply_header {
    ply_format format;
    ARRAY(ply_element) elements;
    ARRAY(char *) textures; ///< As the comments name them.
} ply_header;

/// Leaves a binary file at its first byte of data, and a text file at the header's last line end.
bool ply_header_read(scanner *in, ply_header *header);
void ply_header_release(ply_header *header);

static inline size_t ply_type_size(ply_type type) {
    static const uint8_t sizes[] = {1, 1, 2, 2, 4, 4, 8, 8, 4, 8};
    return sizes[type];
}

/// Whether it has `count` roles, from `first` on.
static inline bool ply_has(const ply_element *element, ply_role first, int count) {
    const unsigned wanted = ((1u << count) - 1) << first;
    return (element->roles & wanted) == wanted;
}
