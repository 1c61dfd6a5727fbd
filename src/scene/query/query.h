// Rays, sweeps and overlaps against what a scene shows. Both sides of a triangle count, and an ocean counts as flat.
//
// Call index_update first.
#pragma once

#include "motion/capsule.h"
#include "scene/scene.h"

typedef struct scene_query {
    capsule shape;    ///< A ray has no radius and no axis.
    float3 direction; ///< For a cast: of unit length.
    float length;     ///< May be infinite.
    /// Asked before each surface is searched. It must leave the scene as it is.
    bool (*accepts)(const object *owner, uint64_t handle, const void *user);
    const void *user;
} scene_query;

typedef struct query_hit {
    uint64_t owner; ///< A handle, or 0 for none.
    uint32_t copy;
    float distance; ///< How far a cast goes. For an overlap, the gap, which is negative.
    float3 point, normal;
} query_hit;

typedef ARRAY(query_hit) hit_list;

/// Finds the first surface in the way.
bool scene_cast(scene *scene, const scene_query *query, query_hit *hit, report *report);
/// Lists each copy of an object that the shape touches, the deepest first. Free the list.
bool scene_overlap(scene *scene, const scene_query *query, hit_list *hits, report *report);
