// JSON as people write it, through json-c.
#pragma once

#include "base/file_access.h"

#include <json.h>

/// Parses text in any Unicode encoding, with comments and trailing commas. Its strings are as text_to_utf8 gives them.
/// The result is released with json_object_put. Null on failure, with an error that starts "line L, column C". A bare
/// `null` is a failure.
json_object *json_parse(const uint8_t *bytes, size_t size, report *report);

/// json_parse for a file, whose path starts the error. A key that is given twice is a warning.
json_object *json_read(const file_access *files, const char *path, report *report);

/// Null if `object` is null, is not an object or has no such member.
json_object *json_member(const json_object *object, const char *key);

/// Zero if `array` is null or not an array.
size_t json_count(const json_object *array);

/// Whether `value` is a number, and a finite one.
bool json_number(const json_object *value, double *number);

/// The text, or null if `value` is not a string.
const char *json_text(const json_object *value);

/// A value as a message should quote it: itself if it is short, else what kind it is. Valid as long as the value.
const char *json_brief(json_object *value);
