// NumPy's array file, version 1.0: a Python dictionary that describes the array, and then its bytes.
#include "image/codecs/codec.h"

bool encode_npy(const raster *raster, byte_array *file, report *report) {
    enum { PREAMBLE_SIZE = 10, ALIGNMENT = 64 };
    static const char *const types[] = {[RASTER_U8] = "u1", [RASTER_F32] = "f4", [RASTER_U32] = "u4"};
    size_t value_size = raster->type == RASTER_U8 ? 1 : 4;
    const char *order = value_size == 1 ? "|" : __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? "<" : ">";

    text_builder header = {0};
    text_append(&header, "{'descr': '%s%s', 'fortran_order': False, 'shape': (%d, %d", order, types[raster->type],
                raster->height, raster->width);
    if (raster->channels > 1) text_append(&header, ", %d", raster->channels);
    text_append(&header, "), }");
    text_append(&header, "%*s", (int)(ALIGNMENT - (PREAMBLE_SIZE + header.count) % ALIGNMENT), "\n");

    uint8_t preamble[PREAMBLE_SIZE] = {0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0, header.count & 255, header.count >> 8};
    size_t size = value_size * raster->channels * raster->width * raster->height;
    bool ok = bytes_append(file, preamble, sizeof preamble, report) &&
              bytes_append(file, header.items, header.count, report) &&
              bytes_append(file, raster->pixels, size, report);
    free(header.items);
    return ok;
}
