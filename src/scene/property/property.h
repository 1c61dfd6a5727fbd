// The tables that describe every key of a scene file. One row gives a key its parsing, checking, default and manual
// entry.
#pragma once

#include "base/json.h"
#include "base/maths.h"

typedef struct reader reader;
typedef struct property_table property_table;

typedef enum property_kind {
    PROPERTY_BOOL,    ///< bool
    PROPERTY_INT,     ///< int
    PROPERTY_CHOICE,  ///< An enum or int: the index among `choices`.
    PROPERTY_NUMBERS, ///< `width` floats.
    PROPERTY_COLOR,   ///< float3
    PROPERTY_TEXT,    ///< const char *, null if absent.
    PROPERTY_FILE,    ///< const char *: the resolved path, null if absent.
    PROPERTY_SECTION, ///< A struct that `table` describes. It starts with `bool given`.
    PROPERTY_LIST,    ///< A value_list of such structs.
    PROPERTY_POINTS,  ///< A value_list of `width` floats each.
    PROPERTY_ARRAY,   ///< A packed_array: such points, or the name of a .npy file that holds them.
    PROPERTY_JSON,    ///< json_object *, for its owner to interpret.
    PROPERTY_CUSTOM,  ///< Whatever `read` makes of it.
} property_kind;

typedef struct value_list {
    void *items;
    size_t count;
} value_list;

typedef struct property {
    const char *name;
    property_kind kind;
    size_t offset;
    int width;
    float initial[3]; ///< UNSET lets the owner see that the key was left out.
    float min, max;   ///< A `max` of 0 means ANY. For a list, they limit its length.
    bool positive;    ///< Zero is out of range too.
    bool fixed;       ///< Something is built from the value, so it cannot have keyframes.
    bool broadcast;   ///< One number stands for all components.
    float file_max;   ///< For a packed array, the limit on its length when it is not written out.
    float when_true;  ///< If not 0, a number may be written as true or false.
    const char *unit, *help;
    const char *form;           ///< For the manual: what a JSON or custom value looks like.
    const char *absent;         ///< For the manual: the default in words, where `initial` does not give it.
    const char *const *choices; ///< Ends with null.
    const property_table *table;
    bool (*read)(reader *in, json_object *value, void *field);
} property;

struct property_table {
    const property *rows;
    size_t count, size;
    const property_table *more;             ///< Further rows for the same struct.
    bool shorthand;                         ///< A value that is not an object is taken as the first row's.
    const char *(*other_key)(size_t index); ///< Lists keys that the owner reads itself, and then gives null.
};

#define ANY 1e18f
#define UNSET NAN
#define SIGNED .min = (-ANY)

// `owner` is a struct type and `field` its member, which also names the key.
#define KEY(key, owner, field, ...) \
    { .name = key, .offset = offsetof(owner, field), __VA_ARGS__ }
#define BOOL(owner, field, ...) KEY(#field, owner, field, .kind = PROPERTY_BOOL, __VA_ARGS__)
#define INT(owner, field, ...) KEY(#field, owner, field, .kind = PROPERTY_INT, .fixed = true, __VA_ARGS__)
#define CHOICE(owner, field, ...) KEY(#field, owner, field, .kind = PROPERTY_CHOICE, __VA_ARGS__)
#define FLOAT(owner, field, ...) KEY(#field, owner, field, .kind = PROPERTY_NUMBERS, .width = 1, __VA_ARGS__)
#define VEC2(owner, field, ...) KEY(#field, owner, field, .kind = PROPERTY_NUMBERS, .width = 2, __VA_ARGS__)
#define VEC3(owner, field, ...) KEY(#field, owner, field, .kind = PROPERTY_NUMBERS, .width = 3, __VA_ARGS__)
#define COLOR(owner, field, ...) KEY(#field, owner, field, .kind = PROPERTY_COLOR, .width = 3, __VA_ARGS__)
#define TEXT(owner, field, ...) KEY(#field, owner, field, .kind = PROPERTY_TEXT, __VA_ARGS__)
#define PATH(owner, field, ...) KEY(#field, owner, field, .kind = PROPERTY_FILE, .fixed = true, __VA_ARGS__)
#define SECTION(owner, field, ...) KEY(#field, owner, field, .kind = PROPERTY_SECTION, __VA_ARGS__)
#define LIST(owner, field, ...) KEY(#field, owner, field, .kind = PROPERTY_LIST, __VA_ARGS__)
#define POINTS(owner, field, ...) KEY(#field, owner, field, .kind = PROPERTY_POINTS, .fixed = true, __VA_ARGS__)
#define PACKED(owner, field, ...) KEY(#field, owner, field, .kind = PROPERTY_ARRAY, .fixed = true, __VA_ARGS__)
#define JSON(owner, field, ...) KEY(#field, owner, field, .kind = PROPERTY_JSON, __VA_ARGS__)
#define CUSTOM(owner, field, ...) KEY(#field, owner, field, .kind = PROPERTY_CUSTOM, __VA_ARGS__)

/// The start of a property_table's initialiser.
#define ROWS(owner, array) .rows = (array), .count = COUNT_OF(array), .size = sizeof(owner)

/// Loops over a table's rows and those of the tables that continue it.
#define EACH_ROW(row, first_table)                                            \
    for (const property_table *part = (first_table); part; part = part->more) \
        for (const property *(row) = part->rows; (row) < part->rows + part->count; (row)++)

static inline bool is_set(float value) { return !isnan(value); }
static inline float property_max(const property *row) { return row->max != 0 ? row->max : ANY; }

/// Null if there is no such key.
const property *property_find(const property_table *table, const char *name);
void properties_reset(const property_table *table, void *values);
/// Folds in the values of the fixed rows: the key under which what is built from them is cached.
uint64_t properties_hash(uint64_t hash, const property_table *table, const void *values);
