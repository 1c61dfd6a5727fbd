#include "scene/property/reader.h"

#include "base/text.h"
#include <assert.h>

#include <stdarg.h>
#include <string.h>

void *store_keep(value_store *store, void *block) { return PUSH(store->blocks, block); }

void store_free(value_store *store) {
    EACH(each, store->materials) material_release(*each);
    EACH(block, store->blocks) free(*block);
    EACH(document, store->documents) json_object_put(*document);
    free(store->blocks.items);
    free(store->documents.items);
    free(store->tracks.items);
    free(store->materials.items);
}

size_t reader_enter_key(reader *in, const char *key) {
    size_t mark = in->place.count;
    size_t length = strlen(key);
    RESERVE(in->place, length + 2); // Every key passes here, and formatting would take most of the reading's time.
    if (mark) in->place.items[in->place.count++] = '.';
    memcpy(in->place.items + in->place.count, key, length + 1);
    in->place.count += length;
    return mark;
}

size_t reader_enter_index(reader *in, size_t index) {
    size_t mark = in->place.count;
    text_append(&in->place, "[%zu]", index);
    return mark;
}

void reader_leave(reader *in, size_t mark) {
    assert(in->place.items && mark <= in->place.count);
    in->place.items[in->place.count = mark] = '\0';
}

bool reader_locate(const reader *in) {
    if (in->place.count) report_prefix(in->load->report, "%s", in->place.items);
    return FAIL_WITHIN(in->load->report, "%s", in->file);
}

bool reader_warn(const reader *in, const char *format, ...) {
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    format_into(message, sizeof message, format, arguments);
    va_end(arguments);
    if (!in->place.count) return report_warning(in->load->report, "%s: %s", in->file, message);
    return report_warning(in->load->report, "%s: %s: %s", in->file, in->place.items, message);
}
