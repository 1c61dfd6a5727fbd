// The steps of ibl_prefilter: resample the panorama, project it as the mirror level, gather its light into a tree,
// and convolve that with GGX for each rough level.
#pragma once

#include "base/workers.h"
#include "image/ibl/layout.h"
#include "image/image.h"

/// A colour and one more value, with the usual operators.
typedef float color4 __attribute__((vector_size(16), aligned(4), may_alias));

/// One octahedral map within the atlas.
typedef struct atlas_level {
    float4 *texels; ///< Rows are IBL_ATLAS_WIDTH apart.
    int side;
} atlas_level;

/// The point of the unit octahedron that `p` stands for. It carries on smoothly a little past the map's edges.
static inline float3 octahedron_point(float2 p) {
    float y = 1 - fabsf(p.x) - fabsf(p.y), fold = maxf(-y, 0);
    return f3(p.x - copysignf(fold, p.x), y, p.y - copysignf(fold, p.y));
}

/// The same light as a panorama of 128x64 to 1024x512 texels that are not negative, with no detail near the poles
/// that is too narrow for the mirror level.
image *ibl_resample(const image *panorama, workers *pool, report *report);

void ibl_fill_mirror_level(const image *even, atlas_level level, workers *pool);

/// The light of a part of the sphere, as if it all came from one direction.
typedef struct light_patch {
    color4 flux;      ///< Radiance times solid angle, and then the solid angle itself.
    float3 direction; ///< The mean by brightness, so a sun stays where it is.
} light_patch;

/// A rectangle of the panorama. Its two halves follow it in the array, unless it is a leaf.
typedef struct ibl_light_node {
    light_patch light;
    float3 center;
    float radius;
    float coarseness; ///< The radius, counted up to several times over where the light is bright and errors show.
    uint32_t next;    ///< The index after its last descendant.
} ibl_light_node;

typedef ARRAY(ibl_light_node) ibl_light_tree;

ibl_light_tree ibl_light_tree_build(const image *even);

void ibl_convolve_ggx(const ibl_light_tree *tree, float roughness, atlas_level level, workers *pool);
