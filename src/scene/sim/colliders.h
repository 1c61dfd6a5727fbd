// A scene's solid objects, as characters, vehicles and the camera meet them.
#pragma once

#include "motion/collision.h"
#include "scene/load/assets.h"
#include "scene/objects/object.h"

/// Where a moving collider gets its place from.
typedef struct collider_source {
    object *owner;
    size_t copy;
    matrix within; ///< Into the owner's space.
} collider_source;

typedef struct colliders {
    collision_world solids;
    ARRAY(collider_source) sources; ///< One for each of the moving solids.
    uint64_t steps;                 ///< The step at which the moving solids stand.
    asset_list held;
} colliders;

/// Call once the objects are at time 0. It does nothing for a scene with no character or vehicle.
bool colliders_build(colliders *all, const object_list *objects, assets *cache, report *report);
void colliders_free(colliders *all, assets *cache);

/// Brings the moving colliders to a step. The tracks must be at its time.
const collision_world *colliders_at_step(colliders *all, uint64_t steps, int scene_seed);
