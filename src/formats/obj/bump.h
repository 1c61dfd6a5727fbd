// What MTL calls a bump map: either heights or, from newer exporters, normals.
#pragma once

#include "image/image.h"

/// A new reference to a tangent-space normal map for an IMAGE_RGBA8 image: the image itself if it is one
/// already. `channel` holds the heights, or is -1 for the mean of red, green and blue.
image *bump_to_normal_map(image *bump, int channel, report *report);
