#include "formats/npy.h"

#include <math.h>
#include <string.h>

typedef struct npy_header {
    char kind; ///< 'f', 'i' or 'u'.
    size_t value_size, rows, width;
} npy_header;

/// What follows `key` and its colon in the header's dictionary. Empty if the key is absent.
static const char *value_of(const char *header, const char *key) {
    const char *found = strstr(header, key);
    return found ? found + strlen(key) + strspn(found + strlen(key), ": ") : "";
}

// The dimensions after the first are multiplied together, so that N x 4 x 4 is N rows of 16.
static bool parse_shape(const char *at, npy_header *header) {
    enum { MAX_DIMENSIONS = 3, MAX_DIGITS = 9 };
    if (*at++ != '(') return false;
    header->width = 1;
    for (int dimension = 0; dimension < MAX_DIMENSIONS; dimension++) {
        const size_t digits = strspn(at, "0123456789"), length = strtoul(at, NULL, 10);
        if (digits == 0 || digits > MAX_DIGITS) return false;
        if (dimension == 0) header->rows = length;
        if (dimension > 0) header->width *= length;
        at += digits + strspn(at + digits, ", ");
        if (*at == ')') return true;
    }
    return false;
}

static bool parse_header(const char *text, npy_header *header, report *report) {
    const char *type = value_of(text, "'descr'");
    if (strncmp(type, "'<", 2) != 0 || strspn(type + 2, "fiu") != 1 || strspn(type + 3, "48") != 1 || type[4] != '\'')
        return FAIL(report, "its numbers must be little-endian floats or integers of 32 or 64 bits");
    header->kind = type[2];
    header->value_size = (size_t)(type[3] - '0');
    if (strncmp(value_of(text, "'fortran_order'"), "False", strlen("False")) != 0)
        return FAIL(report, "it must be in C order, as numpy.ascontiguousarray gives");
    return parse_shape(value_of(text, "'shape'"), header) || FAIL(report, "its shape must have 1 to 3 dimensions");
}

static double number_at(const uint8_t *bytes, const npy_header *header) {
    union {
        float f4;
        double f8;
        int32_t i4;
        uint64_t u8;
    } value = {.u8 = 0};
    memcpy(&value, bytes, header->value_size);
    if (header->kind == 'f') return header->value_size == 4 ? value.f4 : value.f8;
    return header->kind == 'i' && header->value_size == 4 ? value.i4 : (double)value.u8;
}

static bool convert(const uint8_t *bytes, const npy_header *header, npy_table *table, report *report) {
    for (size_t i = 0; i < header->rows * header->width; i++) {
        const double number = number_at(bytes + i * header->value_size, header);
        if (table->integers ? number < 0 || number > UINT32_MAX : !(fabs(number) <= 1e18))
            return FAIL(report, "row %zu holds a number that is out of range", i / header->width);
        if (table->integers)
            ((uint32_t *)table->numbers)[i] = (uint32_t)number;
        else
            ((float *)table->numbers)[i] = (float)number;
    }
    return true;
}

bool npy_read_table(const uint8_t *bytes, size_t size, int width, size_t max_rows, npy_table *table, report *report) {
    enum { PREAMBLE_SIZE = 10 };
    static const uint8_t signature[] = {0x93, 'N', 'U', 'M', 'P', 'Y', 1};
    if (size < PREAMBLE_SIZE || memcmp(bytes, signature, sizeof signature) != 0)
        return FAIL(report, "it is not a .npy file of version 1");
    const size_t header_size = bytes[8] + 256u * bytes[9], start = PREAMBLE_SIZE + header_size;
    if (start > size) return FAIL(report, "it is cut short");
    char *text = memcpy(allocate(header_size + 1, 1), bytes + PREAMBLE_SIZE, header_size);
    npy_header header = {0};
    const bool parsed = parse_header(text, &header, report);
    free(text);
    if (!parsed) return false;
    if (header.width != (size_t)width) return FAIL(report, "its rows have %zu numbers, not %d", header.width, width);
    if (header.rows > max_rows) return FAIL(report, "%zu rows is past the limit of %zu", header.rows, max_rows);
    if (header.rows * header.width * header.value_size > size - start) return FAIL(report, "it is cut short");
    *table = (npy_table){try_allocate(header.rows * header.width, 4, report), header.rows, header.kind != 'f'};
    if (table->numbers && convert(bytes + start, &header, table, report)) return true;
    free(table->numbers);
    table->numbers = NULL;
    return false;
}
