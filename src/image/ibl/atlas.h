// A panorama blurred for every roughness, in one picture, so that image-based light costs three bilinear fetches.
//
// Level k is the panorama convolved with the GGX lobe of roughness k / 7, taking normal = view = reflection and
// weighting by the cosine (Karis's split sum). At roughness 1 that lobe is the plain cosine, so the last level is
// also the irradiance divided by pi.
//
// Each level is an octahedral map. Direction d goes to p = d.xz / (|d.x| + |d.y| + |d.z|), and where d.y < 0 on to
// (1 - |p.yx|) * sign(p). Texel (i, j) of a level of side n is centred on p = 2 (i, j) / (n - 1) - 1: the outer
// texels lie on the seam itself, so bilinear filtering needs no border. The first level, of side 512, fills the top
// of the atlas. The others stand in a row below it, with sides 128, 64, 32, 32, 32, 32 and 32.
#pragma once

#include "base/workers.h"
#include "image/image.h"

enum { IBL_LEVELS = 8, IBL_ATLAS_WIDTH = 512, IBL_ATLAS_HEIGHT = 640 };

/// An IMAGE_RGBA32F atlas that keeps the panorama's energy, even when most of it lies in one texel.
/// A small panorama is filtered only as finely as it can show, and so much faster.
image *ibl_prefilter(const image *panorama, workers *pool, report *out);

/// What the shaders compute from it: the two levels nearest to `roughness`, mixed linearly.
float3 ibl_atlas_sample(const image *atlas, float3 direction, float roughness);
