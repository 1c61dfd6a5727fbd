// The little of OpenEXR's C++ library that is needed, for C. Its C core cannot read DWA compression in version 3.1.
#pragma once

#ifdef __cplusplus
extern "C" {
#endif

#include "base/memory.h"

/// Reads only the header.
bool exr_measure(const uint8_t *bytes, size_t size, int *width, int *height, report *report);
/// Fills four floats for each pixel that exr_measure counted.
bool exr_read(const uint8_t *bytes, size_t size, float *rgba, report *report);
/// The values are 32-bit floats, or unsigned `integers`.
bool exr_write(const void *values, int width, int height, int channels, bool integers, byte_array *file,
               report *report);

#ifdef __cplusplus
}
#endif
