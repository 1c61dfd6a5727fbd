// References from inside a model or a scene to other files.
#pragma once

#include "base/file_access.h"

/// The path of the file that `reference` names from inside `referrer`, to be freed. It may hold percent escapes or
/// be a "file:" URI.
char *reference_find(const file_access *files, const char *referrer, const char *reference);
/// reference_find, but null, with the cause, for a network address.
char *reference_resolve(const file_access *files, const char *referrer, const char *reference, report *report);

/// reference_resolve for a model's texture, which is often moved when a model is shared. Failing the path as written,
/// it looks for the bare name beside the model and in the usual folders near it.
char *reference_resolve_texture(const file_access *files, const char *referrer, const char *reference, report *report);

typedef enum texture_match { TEXTURE_MISSING, TEXTURE_NEARBY, TEXTURE_AS_WRITTEN } texture_match;
/// How reference_resolve_texture would find it.
texture_match reference_match(const file_access *files, const char *referrer, const char *reference);

/// Replaces percent escapes in place, and returns the new length. A stray percent sign stays.
size_t reference_unescape(char *text);

/// -1 for any other character.
int hex_digit_value(char digit);
