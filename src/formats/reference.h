// References from inside a model or a scene to other files.
#pragma once

#include "base/file_access.h"

/// The path of the file that `reference` names from inside `referrer`, to be freed. It may hold percent escapes or
/// be a "file:" URI.
char *reference_find(const file_access *files, const char *referrer, const char *reference);
/// reference_find, but null, with the cause, for a network address.
char *reference_resolve(const file_access *files, const char *referrer, const char *reference, report *report);

/// Replaces percent escapes in place, and returns the new length. A stray percent sign stays.
size_t reference_unescape(char *text);

/// -1 for any other character.
int hex_digit_value(char digit);
