// Allocation and growable arrays. Everything here is released with free().
//
// A size that an input file chooses goes through try_allocate or TRY_RESERVE, which fail with a message.
// The other calls are for bookkeeping of bounded size, and abort if the process has no memory left at all.
#pragma once

#include "base/report.h"

#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/// Both return zeroed memory, even for a count of zero.
void *allocate(size_t count, size_t size) __attribute__((returns_nonnull));
void *try_allocate(size_t count, size_t size, report *report);

void *copy_bytes(const void *bytes, size_t size) __attribute__((returns_nonnull));
char *copy_text(const char *text) __attribute__((returns_nonnull));
char *format_text(const char *format, ...) PRINTF_LIKE(1) __attribute__((returns_nonnull));

#define NEW(type) ((type *)allocate(1, sizeof(type)))

/// A growable array; all zeros is empty. Free its `items`.
#define ARRAY(type)             \
    struct {                    \
        type *items;            \
        size_t count, capacity; \
    }

/// Makes room for `extra` more items.
#define RESERVE(array, extra) \
    ((array).items = array_grow((array).items, &(array).capacity, (array).count + (extra), sizeof *(array).items))
#define TRY_RESERVE(array, extra, report)           \
    ((array).count + (extra) <= (array).capacity || \
     array_try_grow(&(array).items, &(array).capacity, (array).count + (extra), sizeof *(array).items, report))
#define PUSH(array, ...) (RESERVE(array, 1), (array).items[(array).count++] = (__VA_ARGS__))

/// Loops with `item` pointing at each element. The array must not grow meanwhile.
#define EACH(item, array)                                                                                       \
    for (__typeof__((array).items + 0)(item) = (array).items; (item) && (item) < (array).items + (array).count; \
         (item)++)

void *array_grow(void *items, size_t *capacity, size_t needed, size_t size) __attribute__((returns_nonnull));
bool array_try_grow(void *items_address, size_t *capacity, size_t needed, size_t size, report *report);

typedef ARRAY(uint8_t) byte_array;

bool bytes_append(byte_array *bytes, const void *data, size_t size, report *report);

/// A growing string; all zeros is empty. Once written to, `items` ends with a zero that `count` leaves out.
typedef ARRAY(char) text_builder;

void text_append(text_builder *text, const char *format, ...) PRINTF_LIKE(2);
