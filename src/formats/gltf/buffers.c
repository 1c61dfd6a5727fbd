// Buffers and their views: in files, in data URIs, in a GLB's chunk, or compressed by meshoptimizer.
#include "base/base64.h"
#include "formats/gltf/reader.h"
#include "formats/reference.h"

#include <meshoptimizer.h>
#include <string.h>
#include <strings.h>

// Compression, sparse accessors and sharing all let a few bytes ask for many.
enum { MAX_EXPANSION = 64 };

void gltf_count_input(gltf_reader *reader, size_t size) { reader->allowance += size * MAX_EXPANSION; }

bool gltf_spend(gltf_reader *reader, field cause, size_t count, size_t size) {
    if (!field_ok(cause)) return false;
    if (size && count > reader->allowance / size)
        return field_fail(cause, "the data would expand past the limit of 512 MiB plus %d times the input's size",
                          MAX_EXPANSION);
    reader->allowance -= count * size;
    return true;
}

void *gltf_allocate(gltf_reader *reader, field cause, size_t count, size_t size) {
    if (!gltf_spend(reader, cause, count, size)) return NULL;
    void *memory = try_allocate(count, size, reader->load->report);
    if (!memory) field_blame(cause);
    return memory;
}

bool gltf_is_data_uri(const char *uri) { return strncasecmp(uri, "data:", 5) == 0; }

bool gltf_data_uri(gltf_reader *reader, field uri, byte_span *data) {
    const char *text = field_text(uri), *comma = strchr(text, ',');
    if (!comma) return field_fail(uri, "the data URI has no comma");
    size_t size = strlen(comma + 1);
    char *content = gltf_allocate(reader, uri, size + 1, 1);
    if (!content) return false;
    PUSH(reader->decoded, content);
    memcpy(content, comma + 1, size + 1);
    if (strchr(content, '%')) size = reference_unescape(content);
    bool base64 = comma - text >= 7 && strncasecmp(comma - 7, ";base64", 7) == 0;
    if (base64 && !base64_decode_in_place(content, &size)) return field_fail(uri, "the data is not valid base64");
    *data = (byte_span){(const uint8_t *)content, size};
    return true;
}

static bool open_buffer_file(gltf_reader *reader, field uri, byte_span *data) {
    char *path = reference_resolve(reader->load->files, reader->path, field_text(uri), reader->load->report);
    file_data file;
    bool opened = path && file_open(reader->load->files, path, &file, reader->load->report);
    free(path);
    if (!opened) return field_blame(uri);
    EACH(known, reader->files) { // Naming one file often must not raise the allowance.
        if (known->identity != file.identity) continue;
        file_close(&file);
        *data = (byte_span){known->bytes, known->size};
        return true;
    }
    if (file.mapped) PUSH(reader->files, file);
    gltf_count_input(reader, file.mapped ? file.size : 0);
    *data = (byte_span){file.bytes, file.size};
    return true;
}

static bool load_buffer(gltf_reader *reader, field buffer, bool first, byte_span *loaded) {
    field uri = field_member(buffer, "uri"), length = field_required(field_member(buffer, "byteLength"));
    const char *text = field_text(uri);
    size_t size = field_size(length, 0);
    if (!field_ok(buffer)) return false;
    byte_span data = reader->binary_chunk;
    if (!text && !(first && data.bytes)) return field_fail(buffer, "has no uri, and no binary chunk stands for it");
    if (text && !(gltf_is_data_uri(text) ? gltf_data_uri : open_buffer_file)(reader, uri, &data)) return false;
    if (size > data.size) return field_fail(length, "is %zu, but the data is cut short at %zu bytes", size, data.size);
    *loaded = (byte_span){data.bytes, size};
    return true;
}

// For a view and for its compression extension, which name their bytes alike.
static bool slice_buffer(gltf_reader *reader, field slice, byte_span *data) {
    int index = -1;
    field buffer = gltf_follow(reader, field_required(field_member(slice, "buffer")), "buffers", &index);
    size_t offset = field_size(field_member(slice, "byteOffset"), 0);
    size_t size = field_size(field_required(field_member(slice, "byteLength")), 0);
    if (!field_ok(slice)) return false;
    byte_span *whole = &reader->buffers[index];
    if (!whole->bytes && !load_buffer(reader, buffer, index == 0, whole)) return false;
    if (offset + size > whole->size)
        return field_fail(slice, "ends at byte %zu of a buffer of %zu", offset + size, whole->size);
    *data = (byte_span){whole->bytes + offset, size};
    return true;
}

enum { MODE_ATTRIBUTES, MODE_TRIANGLES, MODE_INDICES };
enum { FILTER_NONE, FILTER_OCTAHEDRAL, FILTER_QUATERNION, FILTER_EXPONENTIAL };

// meshoptimizer's decoder asserts these conditions.
static bool stride_suits(size_t stride, int mode, int filter) {
    if (mode != MODE_ATTRIBUTES) return filter == FILTER_NONE && (stride == 2 || stride == 4);
    if (filter == FILTER_OCTAHEDRAL) return stride == 4 || stride == 8;
    if (filter == FILTER_QUATERNION) return stride == 8;
    return stride > 0 && stride <= 256 && stride % 4 == 0;
}

static bool decompress_view(gltf_reader *reader, field packing, byte_span *data) {
    static const char *const modes[] = {"ATTRIBUTES", "TRIANGLES", "INDICES", NULL};
    static const char *const filters[] = {"NONE", "OCTAHEDRAL", "QUATERNION", "EXPONENTIAL", NULL};
    int mode = field_choice(field_required(field_member(packing, "mode")), modes, 0);
    int filter = field_choice(field_member(packing, "filter"), filters, FILTER_NONE);
    field count_field = field_required(field_member(packing, "count"));
    field stride_field = field_required(field_member(packing, "byteStride"));
    size_t count = field_size(count_field, 0), stride = field_size(stride_field, 0);
    byte_span packed = {0};
    if (!slice_buffer(reader, packing, &packed)) return false;
    if (!stride_suits(stride, mode, filter)) return field_fail(stride_field, "does not suit the mode and the filter");
    if (mode == MODE_TRIANGLES && count % 3) return field_fail(count_field, "must be a multiple of 3");
    void *values = gltf_allocate(reader, count_field, count, stride);
    if (!values) return false;
    PUSH(reader->decoded, values);
    int status =
        (mode == MODE_ATTRIBUTES  ? meshopt_decodeVertexBuffer
         : mode == MODE_TRIANGLES ? meshopt_decodeIndexBuffer
                                  : meshopt_decodeIndexSequence)(values, count, stride, packed.bytes, packed.size);
    if (status != 0) return field_fail(packing, "the compressed data is damaged");
    if (filter == FILTER_OCTAHEDRAL) meshopt_decodeFilterOct(values, count, stride);
    if (filter == FILTER_QUATERNION) meshopt_decodeFilterQuat(values, count, stride);
    if (filter == FILTER_EXPONENTIAL) meshopt_decodeFilterExp(values, count, stride);
    *data = (byte_span){values, count * stride};
    return true;
}

bool gltf_view(gltf_reader *reader, field index, byte_span *data) {
    int position = -1;
    field view = gltf_follow(reader, field_required(index), "bufferViews", &position);
    field packing = field_extension(view, "EXT_meshopt_compression");
    if (!field_ok(view)) return false;
    byte_span *cached = &reader->views[position];
    if (!cached->bytes &&
        !(packing.json ? decompress_view(reader, packing, cached) : slice_buffer(reader, view, cached)))
        return false;
    *data = *cached;
    return true;
}
