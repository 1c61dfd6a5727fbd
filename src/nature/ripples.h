// The fine detail that all water shares.
#pragma once

#include "image/image.h"

/// An IMAGE_RGBA8 image that tiles. Red and green are slopes along X and Z, from -1 to 1. Blue is the order in which
/// foam covers the water: a coverage of c is wherever blue is below c. Alpha is a net of caustics, 0.216 on average.
image *ripples_create(report *report);
