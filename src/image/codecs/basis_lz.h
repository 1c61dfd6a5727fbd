// BasisLZ, the smaller of Basis Universal's two formats, as an appendix of the KTX 2.0 specification defines it.
#pragma once

#include "image/codecs/samples.h"

/// Decodes the first of a KTX2's `image_count` images into an IMAGE_RGBA8 image of its size. `global` is the file's
/// supercompression global data, and `level` its first mip level.
bool decode_basis_lz(byte_range global, uint32_t image_count, byte_range level, image *image, report *report);
