// The `follow` controller: it orbits a character's head, chases a vehicle, or keeps beside any other object.
#pragma once

#include "motion/collision.h"
#include "scene/camera/camera.h"

/// What trails behind a character or a vehicle, so that the view does not jolt.
typedef struct follow_trail {
    float height;         ///< Of the point that it orbits.
    float heading, climb; ///< Of a vehicle.
    float speed_weight;   ///< 0 to 1 with a vehicle's speed: it widens the view.
    float free_length;    ///< The fraction of the camera's distance that walls have lately left it.
} follow_trail;

/// All zeros is the start.
typedef struct follow_rig {
    float yaw, rise; ///< How far the user has swung it round and over, in radians.
    float closeness; ///< The logarithm of the zoom.
    bool trailing;
    follow_trail before, now;
} follow_rig;

/// Each needs `chosen` to be following something. `fraction` is how far through the last step the scene is drawn.
camera follow_camera(const follow_rig *rig, const active_camera *chosen, const collision_world *solids, float fraction);
/// Call after the objects have taken their step.
void follow_step(follow_rig *rig, const active_camera *chosen, const collision_world *solids);
/// `look` is to the right and upward, in radians.
void follow_turn(follow_rig *rig, const active_camera *chosen, float2 look, float zoom);
