// What the parts of the GLB writer share. Its JSON is written as text, since a scene may have a million nodes.
#pragma once

#include "formats/write/texture_packer.h"
#include "formats/write/write.h"

/// The inside of one of the document's lists.
typedef struct json_list {
    text_builder text;
    size_t count;
} json_list;

typedef struct glb_writer {
    report *report;
    byte_array buffer;
    json_list nodes, meshes, accessors, views, materials, textures, samplers, images, lights, cameras;
    ARRAY(const char *) extensions;
    packed_textures packed;
    index_table material_indices, texture_indices;
    map part_names;
    map geometries; ///< From a mesh to the text that names its accessors.
} glb_writer;

/// Begins a further item, which the caller then appends to the result.
text_builder *list_next(json_list *list);
/// Appends `"key":`, after a comma unless it is the first in its object.
void append_key(text_builder *text, const char *key);
/// One number stands alone, and more make a list.
void append_numbers(text_builder *text, const char *key, const float *numbers, int count);
/// Like append_key, and declares the extension as used.
void append_extension(glb_writer *writer, text_builder *text, const char *name);

/// Adds a buffer view of `size` zeros, and returns them for filling in. `target` may be 0. Null on failure.
void *glb_add_view(glb_writer *writer, size_t size, int target);
/// Returns the members of a primitive that give its geometry, to be freed. Null on failure.
char *glb_add_geometry(glb_writer *writer, const mesh *mesh);
/// Returns its index.
size_t glb_add_material(glb_writer *writer, const material *material);
