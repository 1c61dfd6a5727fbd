// Materials that need no files. All but the two cut-outs tile without seams.
#pragma once

#include "base/workers.h"
#include "image/image.h"

enum { PROCEDURAL_MIN_SIZE = 16, PROCEDURAL_MAX_SIZE = 2048 };

/// With the width, in metres, at which one tile looks right.
typedef enum procedural_kind {
    PROCEDURAL_SAND,    ///< 2. Rippled by the wind.
    PROCEDURAL_SOIL,    ///< 1.5. With pebbles.
    PROCEDURAL_GRASS,   ///< 1.5. Turf from above.
    PROCEDURAL_ROCK,    ///< 4. Its beds run along u.
    PROCEDURAL_STONE,   ///< 3. Worn flagstones.
    PROCEDURAL_BARK,    ///< 0.8. Its furrows run along v.
    PROCEDURAL_LEAF,    ///< 0.5. A cut-out twig with leaves, growing from the middle of the bottom edge.
    PROCEDURAL_NEEDLES, ///< 0.5. The same for a conifer.
    PROCEDURAL_PLANKS,  ///< 1.5. Eight boards, along u.
    PROCEDURAL_WOOD,    ///< 0.8. Its grain runs along u.
    PROCEDURAL_FABRIC,  ///< 0.2. A plain weave.
    PROCEDURAL_METAL,   ///< 0.5. Brushed along u. The material must be made metallic.
    PROCEDURAL_ASPHALT, ///< 1.5.
    PROCEDURAL_RIPPLES, ///< 3. For water.
    PROCEDURAL_MASONRY, ///< 3. Squared stones in level courses.
    PROCEDURAL_KIND_COUNT,
} procedural_kind;

/// In the order of the kinds, and ending with null.
extern const char *const procedural_kind_names[];

typedef struct procedural_options {
    procedural_kind kind;
    int size; ///< Texels a side.
    uint32_t seed;
    float3 colors[2]; ///< Linear: the main colour, and the one that it varies toward.
} procedural_options;

/// 512 texels, in the kind's natural colours.
procedural_options procedural_defaults(procedural_kind kind);

/// Both are IMAGE_RGBA8, and the caller's to release.
typedef struct procedural_maps {
    /// sRGB, darkened in the cavities. Alpha is a cut-out's coverage, and its clear texels have a fitting colour too.
    image *color;
    /// r, g: the normal's x (right) and y (up the picture), from -1..1; b: roughness; a: height.
    image *surface;
} procedural_maps;

bool procedural_generate(const procedural_options *options, workers *pool, procedural_maps *maps, report *out);
