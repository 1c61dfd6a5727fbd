// Tells a file's format from its content, for input that has no name.
#pragma once

#include <stddef.h>
#include <stdint.h>

/// The suffix that such a file would have, without its dot: a model's, or "json" for a scene. Null if it is not known.
const char *sniff_suffix(const uint8_t *bytes, size_t size);
