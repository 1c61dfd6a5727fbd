// A kinematic capsule that collides and slides: what a character and a vehicle have in common.
#pragma once

#include "motion/collision.h"

#define GRAVITY 9.81f
/// The gap that a body keeps from what it touches, in metres.
#define BODY_SKIN 0.002f

typedef struct body_limits {
    float max_slope; ///< Anything steeper is a wall. In radians.
    float step;      ///< An edge this high is still ground.
    float bounce;    ///< The fraction of its speed into a wall that it comes back with.
} body_limits;

typedef struct body {
    capsule shape;
    float3 velocity;
    bool grounded;
    float3 ground_normal, ground_point; ///< As of when it was last grounded.
    size_t carrier;                     ///< 0, or one more than the index of the moving collider that it stands on.
} body;

/// What a body hit during one move.
typedef struct body_move_result {
    bool met_ground, met_wall;
    bool propped;       ///< Something too steep to stand on held it up.
    float impact;       ///< Its greatest speed into a wall.
    float3 wall_normal; ///< Of that wall, and level.
    float lifted;       ///< How far it was raised over edges.
} body_move_result;

/// Moves by its velocity, which is turned along whatever it meets.
body_move_result body_advance(body *self, const collision_world *world, body_limits limits, float seconds);
/// Moves straight until something is in the way. Returns the fraction of the move that it made.
float body_shift(body *self, const collision_world *world, float3 move);
/// Snaps the body to ground that is at most `range` below, or leaves it where it is. Sets `grounded`, and returns that.
bool body_settle(body *self, const collision_world *world, body_limits limits, float range);
/// Depenetration: pushes the body out of what it overlaps. False if it is wedged.
bool body_separate(body *self, const collision_world *world);
/// Follows moving ground, and gives way to moving walls. Returns how far the ground turned about +Y.
float body_ride(body *self, const collision_world *world);
/// For a body that was just put somewhere: frees it, and lifts it to the surface if it is under the whole world.
void body_arrive(body *self, const collision_world *world, body_limits limits);

/// Looks straight down for a surface that is no steeper than the limit.
bool find_ground(const collision_world *world, body_limits limits, float3 from, float range, approach *found);

/// The fraction of the way to its goal that something covers if it closes in at `rate` per second.
static inline float easing(float rate, float seconds) { return 1 - expf(-rate * seconds); }
static inline float move_toward(float value, float goal, float max_change) {
    return value + clampf(goal - value, -max_change, max_change);
}
/// Into the range from -pi to pi.
static inline float wrap_angle(float angle) { return remainderf(angle, 2 * PI); }
/// Heading 0 is +Z, and a quarter turn to the left is +X.
static inline float3 heading_direction(float heading) { return f3(sinf(heading), 0, cosf(heading)); }
static inline float3 horizontal_part(float3 v) { return f3(v.x, 0, v.z); }
