// A picture of grass from above, which the ground shows where the blades themselves are too few.
#pragma once

#include "image/image.h"

enum { TUFTS_SIDE = 12 }; ///< In heights of the grass.

/// An IMAGE_RGBA8 image that tiles. Red is the height of the blades, with a mean of a half.
image *tufts_create(report *report);
