// Binary FBX. A record starts with the offset of its end, its count of values, their size and its name.
#include "formats/fbx/records.h"

#include <libdeflate.h>
#include <string.h>

static const char MAGIC[] = "Kaydara FBX Binary  ";
enum { BYTE_ORDER_AT = 22, VERSION_AT = 23, HEADER_SIZE = 27, FIRST_WIDE_VERSION = 7500, MAX_DEFLATE_RATIO = 1032 };

typedef struct cursor {
    fbx_file *file;
    const char *at, *end;
} cursor;

bool fbx_is_binary(const file_data *data) {
    return data->size >= strlen(MAGIC) && memcmp(data->bytes, MAGIC, strlen(MAGIC)) == 0;
}

static uint64_t unsigned_at(const fbx_file *file, const char *bytes, size_t size) {
    bool big_endian = file->content.start[BYTE_ORDER_AT] != 0;
    uint64_t number = 0;
    for (size_t i = 0; i < size; i++) number = number << 8 | (uint8_t)bytes[big_endian ? i : size - 1 - i];
    return number;
}

// 0 if the letter names no number.
static size_t size_of_type(char type) {
    switch (type | ('a' - 'A')) {
    case 'b':
    case 'c':
    case 'z': return 1;
    case 'y': return 2;
    case 'i':
    case 'f': return 4;
    case 'l':
    case 'd': return 8;
    default: return 0;
    }
}

static fbx_value number_at(const fbx_file *file, const char *bytes, char type) {
    size_t size = size_of_type(type);
    union {
        uint64_t bits;
        double real;
    } wide = {unsigned_at(file, bytes, size)};
    union {
        uint32_t bits;
        float real;
    } narrow = {(uint32_t)wide.bits};
    if (type == 'd' || type == 'D') return (fbx_value){.number = wide.real};
    if (type == 'f' || type == 'F') return (fbx_value){.number = narrow.real};
    int64_t integer = size == 4 ? (int32_t)wide.bits : size == 2 ? (int16_t)wide.bits : (int64_t)wide.bits;
    return (fbx_value){.number = (double)integer, .integer = integer};
}

static bool take(cursor *in, uint64_t size, fbx_text *bytes) {
    *bytes = (fbx_text){in->at, 0};
    if (size > (uint64_t)(in->end - in->at))
        return fbx_fail(in->file, in->at, "the file is cut short, or a record runs past its end");
    bytes->size = size;
    in->at += size;
    return true;
}

// 0 on failure.
static uint64_t take_unsigned(cursor *in, size_t size) {
    fbx_text bytes;
    return take(in, size, &bytes) ? unsigned_at(in->file, bytes.start, size) : 0;
}

static bool read_array(cursor *in, char type) {
    const char *place = in->at;
    fbx_value array = {.kind = FBX_ARRAY, .element_type = type, .count = take_unsigned(in, 4)};
    uint64_t encoding = take_unsigned(in, 4), size = (uint64_t)array.count * size_of_type(type);
    if (!take(in, take_unsigned(in, 4), &array.text)) return false;
    if (encoding > 1) return fbx_fail(in->file, place, "an array has the unknown encoding %u", (unsigned)encoding);
    array.deflated = encoding == 1;
    if (size > (uint64_t)array.text.size * (array.deflated ? MAX_DEFLATE_RATIO : 1))
        return fbx_fail(in->file, place, "an array of %zu numbers has only %zu bytes", array.count, array.text.size);
    return fbx_add_value(in->file, array);
}

static bool read_value(cursor *in) {
    char type = (char)take_unsigned(in, 1);
    fbx_text bytes;
    if (type == 'S' || type == 'R')
        return take(in, take_unsigned(in, 4), &bytes) &&
               fbx_add_value(in->file, (fbx_value){.kind = FBX_TEXT, .text = bytes});
    if (size_of_type(type) == 0) return fbx_fail(in->file, in->at - 1, "a value has the unknown type %d", type);
    if (type >= 'a') return read_array(in, type);
    return take(in, size_of_type(type), &bytes) && fbx_add_value(in->file, number_at(in->file, bytes.start, type));
}

// A list ends with its parent, or with a record of zeros.
static bool read_records(cursor *in, int depth) {
    fbx_file *file = in->file;
    if (depth > FBX_MAX_DEPTH)
        return fbx_fail(file, in->at, "records are nested deeper than the limit of %d", FBX_MAX_DEPTH);
    size_t width = file->version >= FIRST_WIDE_VERSION ? 8 : 4;
    while (in->at < in->end) {
        const char *place = in->at;
        uint64_t end = take_unsigned(in, width), value_count = take_unsigned(in, width);
        uint64_t values_size = take_unsigned(in, width);
        fbx_text name, body, values;
        if (!take(in, take_unsigned(in, 1), &name) || file->failed) return false;
        if (end == 0) break;
        uint64_t here = (uint64_t)(in->at - file->content.start);
        if (end < here) return fbx_fail(file, place, "a record ends before it starts");
        if (!take(in, end - here, &body)) return false;
        cursor children = {file, body.start, body.start + body.size};
        size_t index = file->records.count;
        if (!take(&children, values_size, &values) || !fbx_add_record(file, name)) return false;
        cursor list = {file, values.start, values.start + values.size};
        for (uint64_t i = 0; i < value_count; i++)
            if (!read_value(&list)) return false;
        if (!read_records(&children, depth + 1)) return false;
        file->records.items[index].descendant_count = file->records.count - index - 1;
    }
    return true;
}

bool fbx_parse_binary(fbx_file *file) {
    cursor in = {file, file->content.start, file->content.start + file->content.size};
    fbx_text header;
    if (!take(&in, HEADER_SIZE, &header)) return false;
    file->version = (int)(unsigned_at(file, header.start + VERSION_AT, 4) & INT16_MAX);
    return read_records(&in, 0);
}

bool fbx_decode_binary_array(fbx_file *file, const fbx_value *array, double *numbers) {
    size_t size = size_of_type(array->element_type);
    const char *bytes = array->text.start;
    if (array->deflated && array->count > 0) {
        // The end of `numbers` is free until the elements there have been widened.
        char *inflated = (char *)(numbers + array->count) - array->count * size;
        struct libdeflate_decompressor *inflater = libdeflate_alloc_decompressor();
        bool ok = inflater && libdeflate_zlib_decompress(inflater, bytes, array->text.size, inflated,
                                                         array->count * size, NULL) == LIBDEFLATE_SUCCESS;
        libdeflate_free_decompressor(inflater);
        if (!ok) return fbx_fail(file, bytes, "a compressed array is damaged");
        bytes = inflated;
    }
    for (size_t i = 0; i < array->count; i++)
        numbers[i] = number_at(file, bytes + i * size, array->element_type).number;
    return true;
}
