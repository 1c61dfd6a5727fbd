#include "formats/gltf/accessor.h"

#include "base/simd.h"

#include <assert.h>
#include <float.h>
#include <string.h>

static size_t component_size(component_type type) { return type <= COMPONENT_U8 ? 1 : type <= COMPONENT_U16 ? 2 : 4; }

size_t accessor_element_size(const accessor *from) { return from->width * component_size(from->type); }

static bool is_unsigned(component_type type) {
    return type == COMPONENT_U8 || type == COMPONENT_U16 || type == COMPONENT_U32;
}

static component_type read_component_type(field owner) {
    field value = field_required(field_member(owner, "componentType"));
    size_t type = field_size(value, COMPONENT_U8);
    if ((type >= COMPONENT_I8 && type <= COMPONENT_U16) || type == COMPONENT_U32 || type == COMPONENT_F32)
        return (component_type)type;
    field_fail(value, "%zu is not a component type", type);
    return COMPONENT_U8;
}

// Files need not align their data, hence memcpy. Like glTF, this assumes a little-endian machine.
ALWAYS_INLINE uint32_t load_unsigned(const uint8_t *bytes, component_type type) {
    if (type <= COMPONENT_U8) return *bytes;
    uint16_t half;
    uint32_t word;
    if (type <= COMPONENT_U16) {
        memcpy(&half, bytes, sizeof half);
        return half;
    }
    memcpy(&word, bytes, sizeof word);
    return word;
}

ALWAYS_INLINE float load_number(const uint8_t *bytes, component_type type, bool normalized) {
    uint32_t bits = load_unsigned(bytes, type);
    float number;
    switch (type) {
    case COMPONENT_I8: return normalized ? maxf((int8_t)bits / 127.0f, -1) : (int8_t)bits;
    case COMPONENT_U8: return normalized ? bits / 255.0f : bits;
    case COMPONENT_I16: return normalized ? maxf((int16_t)bits / 32767.0f, -1) : (int16_t)bits;
    case COMPONENT_U16: return normalized ? bits / 65535.0f : bits;
    case COMPONENT_U32: return normalized ? bits * 0x1p-32f : bits;
    default: memcpy(&number, &bits, sizeof number); return number;
    }
}

// Finds `count` elements of `size` bytes, `stride` apart, through the bufferView and byteOffset of `owner`.
static bool locate(gltf_reader *reader, field owner, field count_field, size_t size, size_t stride,
                   const uint8_t **bytes) {
    size_t offset = field_size(field_member(owner, "byteOffset"), 0), count = field_size(count_field, 0);
    byte_span view = {0};
    if (!gltf_view(reader, field_member(owner, "bufferView"), &view)) return false;
    size_t end = offset + (count ? (count - 1) * stride + size : 0);
    if (end > view.size)
        return field_fail(count_field, "%zu elements end at byte %zu of a buffer view of %zu", count, end, view.size);
    *bytes = view.bytes + offset;
    return true;
}

static size_t sparse_index(const accessor *from, size_t i) {
    return load_unsigned(from->sparse.indices + i * component_size(from->sparse.index_type), from->sparse.index_type);
}

static bool open_sparse(gltf_reader *reader, field sparse, accessor *opened) {
    field count = field_required(field_member(sparse, "count"));
    field indices = field_required(field_member(sparse, "indices"));
    field values = field_required(field_member(sparse, "values"));
    opened->sparse.count = field_size(count, 0);
    opened->sparse.index_type = read_component_type(indices);
    if (!is_unsigned(opened->sparse.index_type)) return field_fail(indices, "must be unsigned integers");
    size_t index_size = component_size(opened->sparse.index_type), size = accessor_element_size(opened);
    if (!locate(reader, indices, count, index_size, index_size, &opened->sparse.indices) ||
        !locate(reader, values, count, size, size, &opened->sparse.values) ||
        !gltf_spend(reader, count, opened->sparse.count, index_size))
        return false;
    for (size_t i = 0; i < opened->sparse.count; i++)
        if (sparse_index(opened, i) >= opened->count)
            return field_fail(indices, "index %zu is out of range; there are %zu", sparse_index(opened, i),
                              opened->count);
    return true;
}

bool accessor_open(gltf_reader *reader, field index, size_t min_width, size_t max_width, accessor *opened) {
    assert(min_width <= max_width);
    // Nothing in a model takes a MAT2 or a MAT3, whose columns may be padded. Width 0 refuses them below.
    static const char *const shapes[] = {"SCALAR", "VEC2", "VEC3", "VEC4", "MAT2", "MAT3", "MAT4", NULL};
    static const size_t widths[] = {1, 2, 3, 4, 0, 0, 16};
    field place = gltf_follow(reader, field_required(index), "accessors", NULL);
    field count = field_required(field_member(place, "count")), view = field_member(place, "bufferView");
    int shape = field_choice(field_required(field_member(place, "type")), shapes, 0);
    *opened = (accessor){.place = place, .width = widths[shape]};
    opened->count = field_size(count, 0);
    opened->type = read_component_type(place);
    opened->normalized = field_flag(field_member(place, "normalized"));
    if (opened->width < min_width || opened->width > max_width)
        return field_fail(index, "an accessor of type %s does not suit this use", shapes[shape]);
    size_t size = accessor_element_size(opened);
    field stride = field_member(gltf_follow(reader, view, "bufferViews", NULL), "byteStride");
    opened->stride = field_size(stride, 0);
    if (opened->stride == 0) opened->stride = size;
    if (opened->stride < size || opened->stride > 256)
        return field_fail(stride, "must be from an element's %zu bytes to 256", size);
    if (view.json && !locate(reader, place, count, size, opened->stride, &opened->bytes)) return false;
    field sparse = field_member(place, "sparse");
    return sparse.json ? open_sparse(reader, sparse, opened) : field_ok(place);
}

static void convert(const accessor *from, const uint8_t *bytes, size_t count, float *values, size_t spacing) {
    size_t size = component_size(from->type);
    if (from->type == COMPONENT_F32 && from->stride == from->width * size && spacing == from->width) {
        memcpy(values, bytes, count * from->stride);
        return;
    }
    for (size_t i = 0; i < count; i++, bytes += from->stride, values += spacing)
        for (size_t k = 0; k < from->width; k++)
            values[k] = load_number(bytes + k * size, from->type, from->normalized);
}

VECTORISED static bool all_finite(const float *values, size_t count) {
    int finite = 1;
    for (size_t i = 0; i < count; i++) finite &= fabsf(values[i]) <= FLT_MAX;
    return finite;
}

bool accessor_read(accessor *from, size_t first, size_t count, float *values, size_t spacing) {
    assert(first + count <= from->count && spacing >= from->width);
    if (from->bytes) convert(from, from->bytes + first * from->stride, count, values, spacing);
    for (size_t i = 0; i < from->sparse.count; i++) {
        size_t index = sparse_index(from, i);
        const uint8_t *replacement = from->sparse.values + i * accessor_element_size(from);
        if (index >= first && index < first + count)
            convert(from, replacement, 1, values + (index - first) * spacing, spacing);
    }
    if (all_finite(values, count * spacing)) return true;
    size_t bad = 0;
    while (isfinite(values[bad])) bad++;
    bad /= spacing;
    if (!from->remedy) return field_fail(from->place, "element %zu is not a finite number", first + bad);
    field_warn(from->place, "element %zu is not a finite number, so %s", first + bad, from->remedy);
    from->flawed = true;
    for (float *element = values + bad * spacing; element < values + count * spacing; element += spacing) {
        if (all_finite(element, from->width)) continue;
        for (size_t k = 0; k < from->width; k++) element[k] = from->substitute;
    }
    return field_ok(from->place);
}

void *accessor_read_new(gltf_reader *reader, accessor *from, size_t first, size_t count) {
    float *values = gltf_allocate(reader, field_member(from->place, "count"), count, from->width * sizeof(float));
    if (values && accessor_read(from, first, count, values, from->width)) return values;
    free(values);
    return NULL;
}

bool accessor_read_indices(const accessor *from, uint32_t *indices) {
    if (!is_unsigned(from->type))
        return field_fail(field_member(from->place, "componentType"), "indices must be unsigned integers");
    const uint8_t *bytes = from->bytes;
    if (bytes && from->type == COMPONENT_U32 && from->stride == sizeof *indices)
        memcpy(indices, bytes, from->count * sizeof *indices);
    else if (bytes)
        for (size_t i = 0; i < from->count; i++) indices[i] = load_unsigned(bytes + i * from->stride, from->type);
    for (size_t i = 0; i < from->sparse.count; i++)
        indices[sparse_index(from, i)] =
            load_unsigned(from->sparse.values + i * component_size(from->type), from->type);
    return true;
}
