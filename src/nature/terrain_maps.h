// A terrain's normal map and splat map, as IMAGE_RGBA8 images, which shade it alike at every LOD.
// Each covers the field from edge to edge, so uv = (x, z) / size + 0.5, with `side` texels along the longer side.
#pragma once

#include "base/workers.h"
#include "nature/heightfield.h"

enum { TERRAIN_MAX_LAYERS = 4 };

/// r, g and b hold the normal's x, y and z, from -1..1 to 0..255. Alpha holds slow noise, with which the shader
/// varies the colour and so hides the tiling.
image *terrain_bake_normals(const heightfield *field, int side, workers *pool, report *report);

/// One channel for each layer, adding up to 255. Each is painted over those before it where its filter allows;
/// the first lies under everything, whatever its filter says.
image *terrain_bake_weights(const heightfield *field, const ground_filter *layers, int layer_count, int side,
                            workers *pool, report *report);
