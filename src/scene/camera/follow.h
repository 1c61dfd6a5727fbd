// The `follow` controller: it orbits a character's head, chases a vehicle, or keeps beside any other object.
#pragma once

#include "scene/objects/object.h"

/// What trails behind a character or a vehicle, so that the view does not jolt.
typedef struct follow_trail {
    float height;         ///< Of the point that it orbits.
    float heading, climb; ///< Of a vehicle.
    float rush;           ///< 0 to 1 with a vehicle's speed: it widens the view.
    float reach;          ///< The share of its distance that walls have lately left it.
} follow_trail;

/// All zeros is the start.
typedef struct follow_rig {
    float yaw, rise; ///< How far the user has swung it round and over, in radians.
    float closeness; ///< The logarithm of the zoom.
    bool trailing;
    follow_trail before, now;
} follow_rig;

/// Each needs the scene's camera to be following something.
camera follow_camera(const scene *world);
/// Call after the objects have taken their step.
void follow_step(scene *world);
/// `look` is to the right and upward, in radians.
void follow_turn(scene *world, float2 look, float zoom);
