// The image readers take their input from memory, which is much quicker than through a scene.
#pragma once

#include <stddef.h>
#include <stdint.h>

/// Returns the promise that decoding these bytes broke, or null.
const char *fuzz_image(const uint8_t *bytes, size_t size);
