// The kinds of procedural texture and their settings, shared by the generator and the painters.
#pragma once

#include "base/maths.h"

#include <stdint.h>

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

typedef struct procedural_options {
    procedural_kind kind;
    int size; ///< Texels a side.
    uint32_t seed;
    float3 colors[2]; ///< Linear: the main colour, and the one that it varies toward.
} procedural_options;
