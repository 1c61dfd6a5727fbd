// Base64, in which text formats embed files.
#pragma once

#include <stdbool.h>
#include <stddef.h>

/// Takes either alphabet, and skips padding and white space. `*size` becomes the count of bytes.
bool base64_decode_in_place(char *text, size_t *size);
