// Precomputed light transport: which patch of surface each ray of each irradiance probe sees. It depends on shapes
// alone, so lights and colours can change without a ray being traced again, but for their shadows.
#pragma once

#include "render/bounce/probe_octree.h"
#include "render/bounce/probe_rays.h"

enum { PATCH_SAMPLES = 4 };
/// What a ray may see in a patch's place. Both are in the list of patches, and have no samples.
enum { PATCH_SKY, PATCH_BLACK };

typedef struct patch_sample {
    float3 position, normal;
    uint32_t rank; ///< The lowest are kept.
} patch_sample;

/// The surfaces that one probe is nearest to, and that face the same side of its cube. So none passes through a wall.
typedef struct patch {
    uint32_t probe;
    int sample_count;
    patch_sample samples[PATCH_SAMPLES]; ///< Where it takes its direct light.
    float hit_count;
    uint32_t first_part; ///< 0 for none.
} patch;

/// As much of a patch as has one material.
typedef struct patch_part {
    uint32_t material, next;
    float3 tint; ///< Summed over the rays that hit it.
    float hit_count;
} patch_part;

typedef struct transport {
    static_scene scene;
    probe_octree tree;
    ray_set *ray_sets;
    size_t *first_rays; ///< For each probe and one more, where its rays start in `seen`.
    uint32_t *seen;     ///< Each ray's patch.
    ARRAY(patch) patches;
    ARRAY(patch_part) parts;
} transport;

/// `probes` sets how many a small scene gets. An empty scene gets none. Free it even if this fails.
bool transport_build(transport *transport, const frame *frame, int probes, workers *pool, report *report);
void transport_free(transport *transport);
