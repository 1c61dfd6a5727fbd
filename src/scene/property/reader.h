// The state of reading a JSON file: where in which file the reader is, and what owns the values.
#pragma once

#include "base/loader.h"
#include "model/material.h"
#include "scene/property/property.h"
#include "scene/property/track.h"

/// Owns what the values that were read point to.
typedef struct value_store {
    ARRAY(void *) blocks;
    ARRAY(json_object *) documents;
    ARRAY(track) tracks;
    ARRAY(material *) materials; ///< Among the blocks. Their images are released with the store.
} value_store;

/// Takes over a block from malloc, and returns it.
void *store_keep(value_store *store, void *block);
void store_free(value_store *store);

struct reader {
    const loader *load;
    value_store *store;
    const char *file;
    text_builder place; ///< Such as "objects[2].radius".
};

/// Each lengthens the place, and returns the mark that reader_leave takes to shorten it again.
size_t reader_enter_key(reader *in, const char *key);
size_t reader_enter_index(reader *in, size_t index);
void reader_leave(reader *in, size_t mark);

/// Puts the file and the place before the recorded error. Returns false.
bool reader_locate(const reader *in);
/// False, for `return READ_FAIL(in, ...)`.
#define READ_FAIL(in, ...) (report_error((in)->load->report, __VA_ARGS__), reader_locate(in), report_failed())
/// Returns whether to carry on.
bool reader_warn(const reader *in, const char *format, ...) PRINTF_LIKE(2) __attribute__((warn_unused_result));
