// Where a primitive's indices and attributes come from: accessors, or a Draco stream that stands in for them.
#pragma once

#include "formats/gltf/accessor.h"

typedef struct primitive_source {
    gltf_reader *reader;
    field primitive;
    size_t vertex_count;
    field compression;
    struct draco_mesh *draco; ///< Null unless it is compressed.
    void *draco_attribute;    ///< The one opened last.
} primitive_source;

/// Close it even if this fails.
bool primitive_source_open(gltf_reader *reader, field primitive, primitive_source *source);
void primitive_source_close(primitive_source *source);

/// The vertices in the order drawn, to be freed. They are not yet checked against the vertex count.
uint32_t *primitive_source_indices(primitive_source *source, size_t *count);

/// Opens an attribute, which is valid until the next one is opened. False if it is absent, or on failure.
bool primitive_source_attribute(primitive_source *source, const char *name, size_t min_width, size_t max_width,
                                accessor *opened);

/// The same for a morph target's offsets.
bool primitive_source_offsets(const primitive_source *source, field target, const char *name, accessor *opened);
