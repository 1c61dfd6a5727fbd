#include "formats/gltf/primitive_source.h"

#include "formats/gltf/draco.h"

#if DIORAMA_DRACO
enum { DRACO_ROOM_PER_BYTE = 256 };

static bool decompress(primitive_source *source) {
    source->compression = field_extension(source->primitive, "KHR_draco_mesh_compression");
    if (!source->compression.json) return true;
    byte_span packed = {0};
    if (!gltf_view(source->reader, field_member(source->compression, "bufferView"), &packed)) return false;
    // Draco's working memory is a few times the mesh, and goes when the primitive is read.
    size_t room = 2 * source->reader->allowance + packed.size * DRACO_ROOM_PER_BYTE;
    bool too_large = false;
    source->draco = draco_decode(packed.bytes, packed.size, room, &too_large);
    if (too_large)
        return field_fail(source->compression, "decoding would take more than the limit of %zu MiB", room >> 20);
    if (!source->draco) return field_fail(source->compression, "the compressed data is damaged");
    source->vertex_count = draco_vertex_count(source->draco);
    // Many primitives may share the data and use little of it, and each decodes all of it.
    return gltf_spend(source->reader, source->compression, source->vertex_count, sizeof(float3));
}

static bool substitute_attribute(primitive_source *source, const char *name, accessor *opened) {
    field id = field_member(field_member(source->compression, "attributes"), name);
    if (!id.json) return true;
    free(source->draco_attribute);
    opened->count = source->vertex_count;
    opened->stride = accessor_element_size(opened);
    opened->sparse.count = 0;
    opened->bytes = source->draco_attribute = gltf_allocate(source->reader, id, opened->count, opened->stride);
    if (!opened->bytes) return false;
    return draco_copy_attribute(source->draco, (uint32_t)field_size(id, 0), opened->type, opened->width,
                                source->draco_attribute) ||
           field_fail(id, "the compressed data has no such attribute");
}
#endif

bool primitive_source_open(gltf_reader *reader, field primitive, primitive_source *source) {
    *source = (primitive_source){.reader = reader, .primitive = primitive};
    accessor positions;
    if (!accessor_open(reader, field_member(field_member(primitive, "attributes"), "POSITION"), 3, 3, &positions))
        return false;
    source->vertex_count = positions.count;
#if DIORAMA_DRACO
    if (!decompress(source)) return false;
#endif
    return source->vertex_count <= MESH_MAX_VERTICES ||
           field_fail(field_member(positions.place, "count"), "%zu vertices are past the limit of %d",
                      source->vertex_count, MESH_MAX_VERTICES);
}

void primitive_source_close(primitive_source *source) {
#if DIORAMA_DRACO
    draco_destroy(source->draco);
#endif
    free(source->draco_attribute);
}

uint32_t *primitive_source_indices(primitive_source *source, size_t *count) {
    uint32_t *indices = NULL;
#if DIORAMA_DRACO
    if (source->draco) {
        *count = draco_index_count(source->draco);
        indices = gltf_allocate(source->reader, source->compression, *count, sizeof *indices);
        if (indices) draco_copy_indices(source->draco, indices);
        return indices;
    }
#endif
    field index = field_member(source->primitive, "indices");
    if (!index.json) {
        *count = source->vertex_count;
        indices = gltf_allocate(source->reader, source->primitive, *count, sizeof *indices);
        for (size_t i = 0; indices && i < *count; i++) indices[i] = (uint32_t)i;
        return indices;
    }
    accessor listed;
    if (!accessor_open(source->reader, index, 1, 1, &listed)) return NULL;
    *count = listed.count;
    indices = gltf_allocate(source->reader, field_member(listed.place, "count"), *count, sizeof *indices);
    if (indices && accessor_read_indices(&listed, indices)) return indices;
    free(indices);
    return NULL;
}

static bool covers_vertices(const primitive_source *source, field index, const accessor *opened) {
    return opened->count >= source->vertex_count ||
           field_fail(index, "has %zu elements for %zu vertices", opened->count, source->vertex_count);
}

bool primitive_source_attribute(primitive_source *source, const char *name, size_t min_width, size_t max_width,
                                accessor *opened) {
    field index = field_member(field_member(source->primitive, "attributes"), name);
    if (!index.json || !accessor_open(source->reader, index, min_width, max_width, opened)) return false;
#if DIORAMA_DRACO
    if (source->draco && !substitute_attribute(source, name, opened)) return false;
#endif
    return covers_vertices(source, index, opened);
}

bool primitive_source_offsets(const primitive_source *source, field target, const char *name, accessor *opened) {
    field index = field_member(target, name);
    return index.json && accessor_open(source->reader, index, 3, 3, opened) && covers_vertices(source, index, opened);
}
