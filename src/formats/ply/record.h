// The records of a PLY file's elements, in any of its three encodings.
#pragma once

#include "base/simd.h"
#include "formats/ply/header.h"

typedef ARRAY(double) ply_list;

/// All zeros is empty. Free the lists.
typedef struct ply_record {
    double values[PLY_INDICES]; ///< By role.
    ply_list indices, corner_uvs;
} ply_record;

bool ply_read_record(scanner *in, ply_format format, const ply_element *element, ply_record *record);

/// The bytes of a binary record whose lists all have `list_length` items. `offsets` gets each role's place in it.
size_t ply_record_size(const ply_element *element, size_t list_length, size_t offsets[PLY_IGNORED + 1]);

/// Null if there is none.
const ply_property *ply_find_property(const ply_element *element, ply_role role);

/// Like the other binary formats, this assumes a little-endian machine.
ALWAYS_INLINE double ply_load(const char *bytes, ply_type type, ply_format format) {
    const bool swap = format == PLY_BIG_ENDIAN;
    union {
        uint16_t u16;
        uint32_t u32;
        uint64_t u64;
        float f32;
        double f64;
    } value = {.u64 = 0};
    if (type <= PLY_U8) return type == PLY_I8 ? (double)(int8_t)*bytes : (double)(uint8_t)*bytes;
    if (type <= PLY_U16) {
        memcpy(&value.u16, bytes, 2);
        if (swap) value.u16 = __builtin_bswap16(value.u16);
        return type == PLY_I16 ? (double)(int16_t)value.u16 : (double)value.u16;
    }
    if (type <= PLY_U32 || type == PLY_F32) {
        memcpy(&value.u32, bytes, 4);
        if (swap) value.u32 = __builtin_bswap32(value.u32);
        return type == PLY_F32 ? (double)value.f32 : type == PLY_I32 ? (double)(int32_t)value.u32 : (double)value.u32;
    }
    memcpy(&value.u64, bytes, 8);
    if (swap) value.u64 = __builtin_bswap64(value.u64);
    return type == PLY_F64 ? value.f64 : type == PLY_I64 ? (double)(int64_t)value.u64 : (double)value.u64;
}
