// Output names with {frame} or {frame:N} in them.
#pragma once

#include <stdbool.h>

bool name_has_frame(const char *pattern);
/// To be freed; null if memory ran out.
char *name_for_frame(const char *pattern, long frame);
