// Typed arrays inside buffers, in all of glTF's forms.
#pragma once

#include "formats/gltf/reader.h"

typedef enum component_type {
    COMPONENT_I8 = 5120,
    COMPONENT_U8 = 5121,
    COMPONENT_I16 = 5122,
    COMPONENT_U16 = 5123,
    COMPONENT_U32 = 5125,
    COMPONENT_F32 = 5126,
} component_type;

/// An accessor whose ranges have been checked.
typedef struct accessor {
    field place;
    const uint8_t *bytes; ///< Null if every element is zero.
    size_t count, stride;
    size_t width; ///< Components in an element.
    component_type type;
    bool normalized;
    /// Elements that replace some of those above.
    struct {
        size_t count;
        const uint8_t *indices, *values;
        component_type index_type;
    } sparse;
    /// With a remedy, an element that is not finite is a warning that ends with it, and is filled with `substitute`.
    const char *remedy;
    float substitute;
    bool flawed; ///< A read has found such an element.
} accessor;

/// Opens the accessor that `index` names, which must have from `min_width` to `max_width` components an element.
bool accessor_open(gltf_reader *reader, field index, size_t min_width, size_t max_width, accessor *opened);

/// In bytes.
size_t accessor_element_size(const accessor *from);

/// Converts `count` elements from `first` on, and checks that they are finite. They go `spacing` floats apart into
/// zeroed memory.
bool accessor_read(accessor *from, size_t first, size_t count, float *values, size_t spacing);
/// accessor_read into new memory, with no gaps. Null on failure.
void *accessor_read_new(gltf_reader *reader, accessor *from, size_t first, size_t count);

/// Reads every element of an accessor of scalars into zeroed memory.
bool accessor_read_indices(const accessor *from, uint32_t *indices);
