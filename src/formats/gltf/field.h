// Checked reading of JSON values that know their own place, such as "accessors[3].count".
//
// The first failure is recorded and later ones are dropped. A getter that fails still returns a harmless value,
// so a reader can fetch several fields and then ask `field_ok` once.
#pragma once

#include "base/json.h"
#include "formats/name_table.h"

typedef struct field_log {
    report *report;
    const char *path;
    name_table warnings; ///< Those given so far: many primitives may share one flawed accessor.
    bool failed;
} field_log;

enum { FIELD_MAX_DEPTH = 10 };

typedef struct field {
    json_object *json; ///< Null if the file does not have it.
    field_log *log;
    int depth;
    struct {
        const char *key; ///< Null for an array's item.
        size_t index;
    } steps[FIELD_MAX_DEPTH];
} field;

field field_member(field object, const char *key);
field field_item(field array, size_t index);
field field_extension(field object, const char *name);

static inline bool field_ok(field any) { return !any.log->failed; }
/// To be freed.
char *field_place(field value);
/// Both record a failure at this place and return false. The second keeps the cause that the report already holds.
bool field_fail(field value, const char *format, ...) PRINTF_LIKE(2);
bool field_blame(field value);
/// Warns of a flaw at this place, once. Under a strict report that is a failure.
void field_warn(field value, const char *format, ...) PRINTF_LIKE(2);
/// Fails if the value is absent. Returns it.
field field_required(field value);

// An absent value gives the fallback, or else 0, false or null.

size_t field_count(field array);
bool field_flag(field value);
const char *field_text(field value);
float field_number(field value, float fallback);
/// A whole number from 0 to 2^40, so that sums of a few, and products with a stride, cannot overflow.
size_t field_size(field value, size_t fallback);
/// An index below `count`, or -1.
int field_index(field value, size_t count);
/// Which of the null-terminated `choices` the text is, in any letter case.
int field_choice(field value, const char *const *choices, int fallback);
/// An array of exactly `count` numbers. If it is absent, `numbers` stay as they are.
void field_numbers(field array, float *numbers, size_t count);
