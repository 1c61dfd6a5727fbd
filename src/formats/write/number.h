// Numbers as text, the same under any locale.
#pragma once

#include "base/memory.h"

enum { NUMBER_MAX_LENGTH = 24 };

/// Both return the end of what they wrote, which has no zero after it.
char *put_integer(char *to, uint64_t number);
/// With the fewest digits that read back as the same float. What is not finite becomes 0.
char *put_float(char *to, float number);

void append_floats(text_builder *text, const float *numbers, int count, const char *separator);
