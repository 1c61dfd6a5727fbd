// Reads NumPy's .npy files as tables of numbers.
#pragma once

#include "base/memory.h"

typedef struct npy_table {
    void *numbers; ///< Floats, or uint32_t if `integers`. To be freed.
    size_t rows;
    bool integers;
} npy_table;

/// Takes little-endian floats or integers of 4 or 8 bytes, in C order, with `width` numbers in each of up to `max_rows`
/// rows. Floats must be finite, and integers not negative. The error gives the cause, not a path.
bool npy_read_table(const uint8_t *bytes, size_t size, int width, size_t max_rows, npy_table *table, report *report);
