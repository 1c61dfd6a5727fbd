// Where the roughness levels lie in an IBL atlas.
//
// Each level is an octahedral map. Direction d goes to p = d.xz / (|d.x| + |d.y| + |d.z|), and where d.y < 0 on to
// (1 - |p.yx|) * sign(p). Texel (i, j) of a level of side n is centred on p = 2 (i, j) / (n - 1) - 1: the outer
// texels lie on the seam itself, so bilinear filtering needs no border. The first level, of side 512, fills the top
// of the atlas. The others stand in a row below it, with sides 128, 64, 32, 32, 32, 32 and 32.
#pragma once

enum { IBL_LEVELS = 8, IBL_ATLAS_WIDTH = 512, IBL_ATLAS_HEIGHT = 640 };

typedef struct ibl_level_place {
    int left, top, side;
} ibl_level_place;

static const ibl_level_place ibl_level_places[IBL_LEVELS] = {{0, 0, 512},    {0, 512, 128},  {128, 512, 64},
                                                             {192, 512, 32}, {224, 512, 32}, {256, 512, 32},
                                                             {288, 512, 32}, {320, 512, 32}};
