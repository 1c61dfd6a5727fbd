// The little of OpenEXR's C++ library that is needed, for C. Its C core cannot read DWA compression in version 3.1.
#pragma once

#ifdef __cplusplus
extern "C" {
#endif

#include "base/memory.h"

typedef struct exr_window {
    int left, top, width, height;
} exr_window;

typedef struct exr_layout {
    exr_window display; ///< The whole picture.
    exr_window data;    ///< The pixels that are stored, which may be fewer or more.
    bool has_alpha, has_other_primaries;
    float to_rec709[3][3]; ///< What its red, green and blue come to.
} exr_layout;

/// Both take the layer that holds the picture itself, among a renderer's passes. The first reads only the headers.
bool exr_measure(const uint8_t *bytes, size_t size, exr_layout *layout, report *report);
/// Fills four floats, which must be zeros, for each pixel of the data window.
bool exr_read(const uint8_t *bytes, size_t size, float *rgba, report *report);
/// The values are 32-bit floats, or unsigned `integers`.
bool exr_write(const void *values, int width, int height, int channels, bool integers, byte_array *file,
               report *report);

#ifdef __cplusplus
}
#endif
