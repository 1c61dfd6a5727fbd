// From the values that a file stores to those that the caller of image_decode wants.
#pragma once

#include "image/codecs/decoders.h"

/// The first step for every use: floats become finite, and 8-bit colours get straight alpha.
void normalize_stored(image *stored, const decoding *decoding);

/// Both give a new reference, perhaps to `stored` itself. convert_to_format changes its colours, and so comes last.
image *convert_to_data(image *stored, const decoding *decoding);
image *convert_to_format(image *stored, const decoding *decoding);
