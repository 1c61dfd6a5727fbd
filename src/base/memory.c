#include "base/memory.h"

#include <assert.h>
#include <string.h>
#include <sys/mman.h>

static void *or_abort(void *memory) {
    if (!memory) abort();
    return memory;
}

static bool out_of_memory(size_t count, size_t size, report *report) {
    return FAIL(report, "not enough memory for %.0f MiB", (double)count * (double)size / (1 << 20));
}

void *allocate(size_t count, size_t size) { return or_abort(calloc(count ? count : 1, size)); }

// Filling a large block takes longer in page faults than in copying, unless its pages are huge.
static void ask_for_huge_pages(char *memory, size_t size) {
#ifdef MADV_HUGEPAGE
    const size_t page = 2 << 20, skipped = -(uintptr_t)memory % page;
    if (size >= skipped + page) madvise(memory + skipped, (size - skipped) / page * page, MADV_HUGEPAGE);
#else
    (void)memory, (void)size;
#endif
}

void *try_allocate(size_t count, size_t size, report *report) {
    void *memory = calloc(count ? count : 1, size);
    if (memory)
        ask_for_huge_pages(memory, count * size);
    else
        out_of_memory(count, size, report);
    return memory;
}

void *copy_bytes(const void *bytes, size_t size) {
    void *copy = allocate(size, 1);
    return size ? memcpy(copy, bytes, size) : copy;
}

char *copy_text(const char *text) { return copy_bytes(text, strlen(text) + 1); }

char *format_text(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t size = format_into(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = allocate(size, 1);
    va_start(arguments, format);
    format_into(text, size, format, arguments);
    va_end(arguments);
    return text;
}

bool array_try_grow(void *items_address, size_t *capacity, size_t needed, size_t size, report *report) {
    assert(size > 0);
    void *items = NULL;
    memcpy(&items, items_address, sizeof items);
    if (items && needed <= *capacity) return true;
    size_t grown = *capacity + *capacity / 2 + 8;
    if (grown < needed) grown = needed;
    items = grown <= SIZE_MAX / size ? realloc(items, grown * size) : NULL;
    if (!items) return out_of_memory(grown, size, report);
    memcpy(items_address, &items, sizeof items);
    *capacity = grown;
    return true;
}

void *array_grow(void *items, size_t *capacity, size_t needed, size_t size) {
    assert(size > 0);
    if (items && needed <= *capacity) return items;
    report ignored = {0};
    return or_abort(array_try_grow(&items, capacity, needed, size, &ignored) ? items : NULL);
}

bool bytes_append(byte_array *bytes, const void *data, size_t size, report *report) {
    if (!TRY_RESERVE(*bytes, size, report)) return false;
    if (size) memcpy(bytes->items + bytes->count, data, size);
    bytes->count += size;
    return true;
}

void text_append(text_builder *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t length = format_into(NULL, 0, format, arguments);
    va_end(arguments);
    RESERVE(*text, length + 1);
    va_start(arguments, format);
    format_into(text->items + text->count, length + 1, format, arguments);
    va_end(arguments);
    text->count += length;
}
