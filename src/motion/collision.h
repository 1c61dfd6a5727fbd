// Collision detection: capsule sweeps and overlaps against colliders. Both sides of a triangle are solid.
#pragma once

#include "mesh/triangle_bvh.h"
#include "motion/capsule.h"
#include "motion/height_quadtree.h"

/// Triangles or a heightfield, in one place. Many colliders may share them.
typedef struct collider {
    const triangle_bvh *triangles;
    const height_quadtree *heights;
    matrix transform, inverse;
    box3 bounds;
    bool keeps_shape; ///< Its scale is uniform.
    matrix shift;     ///< Takes a point on it from where that was before its last move to where it is now.
    bool moves;
} collider;

/// All zeros is empty. Add the colliders, then call collision_prepare.
typedef struct collision_world {
    ARRAY(collider) still, moving;
    box_bvh static_bvh;
    box3 bounds; ///< Of those that are still.
} collision_world;

/// One of `triangles` and `heights` is null. Both must outlive the world.
void collision_add(collision_world *world, const triangle_bvh *triangles, const height_quadtree *heights,
                   const matrix *transform, bool moves);
bool collision_prepare(collision_world *world, report *report);
void collision_free(collision_world *world);

/// Sets its transform, and all that follows from that.
void collider_place(collider *collider, const matrix *transform);
/// A cast in the collider's own space that holds the moving capsule.
box_cast collider_path(const collider *collider, capsule shape, float3 move, float limit);

/// For one of `moving`, at every step.
void collider_move(collider *collider, const matrix *transform);

typedef struct contact {
    float fraction; ///< The time of impact, as a fraction of the move.
    approach touch;
    const collider *solid;
} contact;

/// Finds the first thing in the way, however thin it is and however long the move. The radius is above zero.
bool collision_sweep(const collision_world *world, capsule shape, float3 move, contact *hit);
/// Finds the deepest overlap.
bool collision_overlap(const collision_world *world, capsule shape, contact *hit);
