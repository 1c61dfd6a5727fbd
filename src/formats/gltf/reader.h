// What the parts of the glTF reader share. Each function that fails has recorded why in the fields' log.
#pragma once

#include "formats/gltf/field.h"
#include "formats/texture_set.h"
#include "model/model.h"

typedef struct byte_span {
    const uint8_t *bytes;
    size_t size;
} byte_span;

/// Which TEXCOORD_n fills each of a mesh's two sets under some material, or -1.
typedef struct uv_sources {
    int set[2];
    int normal_map_set; ///< The one that tangents must follow, or -1.
} uv_sources;

/// A material's map that waits for its image.
typedef struct map_request {
    size_t material;
    map_role role;
    int source; ///< In the texture set.
} map_request;

typedef struct gltf_reader {
    const char *path;
    const loader *load;
    model *result;
    field root;
    byte_span binary_chunk;
    size_t allowance; ///< How many more bytes the file may expand to.

    byte_span *buffers, *views; ///< Each is loaded when it is first used.
    ARRAY(file_data) files;
    ARRAY(void *) decoded; ///< Blocks that the spans point into.

    uv_sources *material_uvs;
    texture_set textures;
    name_table image_sources; ///< From an image's place to its source.
    ARRAY(map_request) map_requests;
} gltf_reader;

/// The item of a top-level array that `index` names. Absent if `index` is; `position` may be null.
field gltf_follow(const gltf_reader *reader, field index, const char *array, int *position);

// buffers.c

/// Takes `count` items of `size` bytes out of the allowance, or fails at `cause`.
bool gltf_spend(gltf_reader *reader, field cause, size_t count, size_t size);
/// The same, and allocates them, zeroed.
void *gltf_allocate(gltf_reader *reader, field cause, size_t count, size_t size);
/// Raises the allowance for an input of this size.
void gltf_count_input(gltf_reader *reader, size_t size);
bool gltf_is_data_uri(const char *uri);
/// The spans last as long as the reader.
bool gltf_data_uri(gltf_reader *reader, field uri, byte_span *data);
bool gltf_view(gltf_reader *reader, field index, byte_span *data);

// One file each, in the order in which they run.

bool gltf_check_extensions(const gltf_reader *reader);
bool gltf_read_materials(gltf_reader *reader);
bool gltf_read_meshes(gltf_reader *reader);
bool gltf_read_nodes(gltf_reader *reader);
bool gltf_read_animations(gltf_reader *reader);

bool gltf_knows_material_extension(const char *name);
