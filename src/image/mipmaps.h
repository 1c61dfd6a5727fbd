// Mipmap generation: sRGB-correct, and preserving alpha-test coverage.
#pragma once

#include "image/image.h"

enum { MAX_MIP_LEVELS = 16 };

typedef struct mip_options {
    bool srgb;          ///< Average IMAGE_RGBA8 colours in linear light.
    float alpha_cutoff; ///< If above 0, each level keeps the fraction of texels that pass it, so foliage stays full.
} mip_options;

/// Level 0 is the image itself. Each next one has half the sides, rounded down, until 1x1.
typedef struct mip_chain {
    int count;
    image *levels[MAX_MIP_LEVELS];
} mip_chain;

bool mip_chain_build(image *image, mip_options options, mip_chain *chain, report *report);
void mip_chain_free(mip_chain *chain);
