// Procedural PBR textures. All but the two cut-outs tile without seams.
#pragma once

#include "base/workers.h"
#include "image/image.h"
#include "image/procedural/options.h"

enum { PROCEDURAL_MIN_SIZE = 16, PROCEDURAL_MAX_SIZE = 2048 };

/// In the order of the kinds, and ending with null.
extern const char *const procedural_kind_names[];

/// 512 texels, in the kind's natural colours.
procedural_options procedural_defaults(procedural_kind kind);

/// Both are IMAGE_RGBA8, and the caller's to release.
typedef struct procedural_maps {
    /// sRGB, darkened in the cavities. Alpha is a cut-out's coverage, and its clear texels have a fitting colour too.
    image *color;
    /// r, g: the normal's x (right) and y (up the image), from -1..1; b: roughness; a: height.
    image *surface;
} procedural_maps;

bool procedural_generate(const procedural_options *options, workers *pool, procedural_maps *maps, report *report);
