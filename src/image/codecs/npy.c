// NumPy's array file, version 1.0: a Python dictionary that describes the array, and then its bytes.
#include "image/codecs/codec.h"

bool encode_npy(const raster *picture, byte_array *file, report *out) {
    enum { PREAMBLE_SIZE = 10, ALIGNMENT = 64 };
    static const char *const types[] = {[RASTER_U8] = "u1", [RASTER_F32] = "f4", [RASTER_U32] = "u4"};
    size_t value_size = picture->type == RASTER_U8 ? 1 : 4;
    const char *order = value_size == 1 ? "|" : __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? "<" : ">";

    text_builder header = {0};
    text_append(&header, "{'descr': '%s%s', 'fortran_order': False, 'shape': (%d, %d", order, types[picture->type],
                picture->height, picture->width);
    if (picture->channels > 1) text_append(&header, ", %d", picture->channels);
    text_append(&header, "), }");
    text_append(&header, "%*s", (int)(ALIGNMENT - (PREAMBLE_SIZE + header.count) % ALIGNMENT), "\n");

    uint8_t preamble[PREAMBLE_SIZE] = {0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0, header.count & 255, header.count >> 8};
    size_t size = value_size * picture->channels * picture->width * picture->height;
    bool ok = bytes_append(file, preamble, sizeof preamble, out) &&
              bytes_append(file, header.items, header.count, out) && bytes_append(file, picture->pixels, size, out);
    free(header.items);
    return ok;
}
