// The tree of records that both spellings of FBX hold. A record has a name, a list of values, and children.
#pragma once

#include "base/file.h"
#include "base/memory.h"

enum { FBX_MAX_DEPTH = 64 };

/// Points into the file, and does not end with a zero.
typedef struct fbx_text {
    const char *start;
    size_t size;
} fbx_text;

typedef enum fbx_value_kind { FBX_NUMBER, FBX_TEXT, FBX_ARRAY } fbx_value_kind;

typedef struct fbx_value {
    fbx_value_kind kind;
    char element_type; ///< Of a binary array: the letter that the file gives it.
    bool deflated;
    union {
        double number;
        size_t count; ///< Of an array.
    };
    union {
        int64_t integer; ///< An object's id needs more bits than `number` has.
        fbx_text text;   ///< An array stays encoded until it is asked for.
    };
} fbx_value;

typedef struct fbx_record {
    fbx_text name;
    const fbx_value *values;
    size_t value_count;
    size_t descendant_count; ///< They follow it in memory.
} fbx_record;

typedef struct fbx_numbers {
    const double *at;
    size_t count;
} fbx_numbers;

typedef struct fbx_file {
    const char *path;
    report *report;
    fbx_text content;
    char *converted; ///< The content, if it was not UTF-8.
    bool is_binary;
    int version;
    ARRAY(fbx_record) records; ///< The first is a root without a name.
    ARRAY(fbx_value) values;
    ARRAY(void *) scratch; ///< What fbx_scratch gave out.
    uint64_t allowance;    ///< How many more bytes the file may expand to.
    bool failed;           ///< It stays set, so a caller may check once after several steps.
} fbx_file;

/// Release `file` even if this fails.
bool fbx_file_parse(fbx_file *file, const char *path, const file_data *data, report *report);
void fbx_file_release(fbx_file *file);

/// Records the first error, with the line or byte of `place`, which may be null. Returns false.
bool fbx_fail(fbx_file *file, const char *place, const char *format, ...) PRINTF_LIKE(3);
/// Returns whether to carry on.
bool fbx_warn(fbx_file *file, const char *place, const char *format, ...) PRINTF_LIKE(3);

/// Takes `count` times `size` bytes from the allowance, or fails.
bool fbx_spend(fbx_file *file, size_t count, size_t size);
/// Zeroed memory from the allowance, to be freed. Null on failure.
void *fbx_allocate(fbx_file *file, size_t count, size_t size);
/// The same, but it is freed with the file, or by fbx_free_scratch.
void *fbx_scratch(fbx_file *file, size_t count, size_t size);
/// Frees what was given out since `scratch.count` was `mark`.
void fbx_free_scratch(fbx_file *file, size_t mark);

// Each of these accepts a null record, and gives null, nothing or the fallback for what is absent.

const fbx_record *fbx_next_child(const fbx_record *parent, const fbx_record *previous);
const fbx_record *fbx_child(const fbx_record *parent, const char *name);
double fbx_number(const fbx_record *record, size_t index, double fallback);
int64_t fbx_integer(const fbx_record *record, size_t index);
fbx_text fbx_string(const fbx_record *record, size_t index);
/// The array in `parent`'s child of that name, as scratch memory. Empty on failure.
fbx_numbers fbx_array(fbx_file *file, const fbx_record *parent, const char *name);

#define FBX_EACH_CHILD(child, parent) \
    for (const fbx_record *(child) = fbx_next_child(parent, NULL); (child); (child) = fbx_next_child(parent, child))

bool fbx_text_is(fbx_text text, const char *word);
bool fbx_text_equal(fbx_text a, fbx_text b);
/// As UTF-8, to be freed.
char *fbx_text_copy(const fbx_file *file, fbx_text text);

/// For binary.c and ascii.c. A record's values must be added before its children.
bool fbx_add_record(fbx_file *file, fbx_text name);
bool fbx_add_value(fbx_file *file, fbx_value value);
bool fbx_is_binary(const file_data *data);
bool fbx_parse_binary(fbx_file *file);
bool fbx_parse_ascii(fbx_file *file);
bool fbx_decode_binary_array(fbx_file *file, const fbx_value *array, double *numbers);
bool fbx_decode_ascii_array(fbx_file *file, const fbx_value *array, double *numbers);
