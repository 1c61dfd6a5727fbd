#include "scene/camera/follow.h"

#include "motion/body.h"
#include "motion/step.h"
#include "scene/objects/transform.h"
#include "scene/sim/mover_state.h"
#include <assert.h>

/// A camera, measured from the point that it orbits, along the axes of what it follows.
typedef struct follow_shot {
    float3 eye, target;
    float pivot_height;
    float radius; ///< The camera keeps this far from anything solid. 0 turns collision off.
    float fov;    ///< In degrees.
} follow_shot;

/// In degrees: the widest that a perspective view can be, and what a vehicle at full speed adds.
static const float MAX_FOV = 179, SPEED_FOV_GAIN = 14;

static float4 turn_to_heading(float heading) { return quaternion_from_axis_angle(f3(0, 1, 0), heading); }
static float heading_of(float3 direction) { return atan2f(direction.x, direction.z); }

/// Null for an object that is not a character or a vehicle, or before it has a state.
static const mover_state *followed_mover(const active_camera *chosen) {
    assert(chosen->followed);
    return is_mover(chosen->followed) ? chosen->followed->state : NULL;
}

static bool is_chasing(const active_camera *chosen) { return followed_mover(chosen) && followed_mover(chosen)->chased; }

static follow_shot default_shot(const active_camera *chosen) {
    const mover_state *mover = followed_mover(chosen);
    if (!mover) return (follow_shot){.eye = f3(0, 2, -6), .fov = 45};
    const float height = mover->size.y, length = maxf(mover->size.z, 2 * height);
    if (!is_chasing(chosen))
        return (follow_shot){scale3(f3(0, 0.4f, -2.3f), height), splat3(0), 0.85f * height, 0.13f * height, 50};
    const float pivot = minf(height, 0.6f * mover->size.x);
    const float3 eye = mover->view == VIEW_CLOSE ? f3(0, 0.2f, -1.1f) : f3(0, 0.37f, -1.55f);
    return (follow_shot){scale3(eye, length), f3(0, 0.06f * length, 0.5f * length), pivot, 0.3f * pivot, 52};
}

/// A `position` and a `target` compose the view at the start, and then move with what is followed.
static follow_shot composed_shot(const active_camera *chosen) {
    const camera_values *values = chosen->values;
    const mover_state *mover = followed_mover(chosen);
    follow_shot shot = default_shot(chosen);
    if (is_set(values->fov)) shot.fov = values->fov;
    if (!is_set(values->position.x) || (mover && mover->view != VIEW_CHASE)) return shot;
    const matrix *start = &chosen->followed_start;
    const float3 pivot = add3(start->column[3].xyz, f3(0, shot.pivot_height, 0));
    const float4 inward = turn_to_heading(-heading_of(start->column[2].xyz));
    shot.eye = quaternion_rotate(inward, sub3(values->position, pivot));
    shot.target = is_set(values->target.x) ? quaternion_rotate(inward, sub3(values->target, pivot)) : splat3(0);
    return shot;
}

/// Where the trail would be if it did not lag.
static follow_trail caught_up(const active_camera *chosen, float pivot_height) {
    follow_trail trail = {.heading = heading_of(chosen->followed_start.column[2].xyz), .free_length = 1};
    const matrix placed = object_step_transform(chosen->followed);
    trail.height = placed.column[3].y + pivot_height;
    if (!is_chasing(chosen)) return trail;
    // Leaning toward the way that it is really going shows a drift from the side.
    const float3 ahead = normalize3(placed.column[2].xyz), velocity = followed_mover(chosen)->now.velocity;
    const float speed = dot3(velocity, ahead);
    trail.heading = heading_of(add_scaled3(ahead, normalize3(velocity), 0.7f * smoothstep(3, 12, speed)));
    trail.climb = 0.6f * asinf(clampf(ahead.y, -1, 1));
    trail.speed_weight = smoothstep(5, 70, speed);
    return trail;
}

static follow_trail trail_at(const follow_rig *rig, float fraction) {
    const follow_trail *from = &rig->before, *to = &rig->now;
    return (follow_trail){mixf(from->height, to->height, fraction),
                          from->heading + wrap_angle(to->heading - from->heading) * fraction,
                          mixf(from->climb, to->climb, fraction), mixf(from->speed_weight, to->speed_weight, fraction),
                          mixf(from->free_length, to->free_length, fraction)};
}

/// Turns a shot into the world's space, as if nothing were in its way.
static follow_shot aimed(follow_shot shot, const follow_rig *rig, follow_trail trail, float3 position) {
    const float3 over = normalize3(f3(-shot.eye.z, 0, shot.eye.x));
    const float4 tilt =
        length3(over) > 0 ? quaternion_from_axis_angle(over, rig->rise - trail.climb) : quaternion_identity();
    const float4 turn = quaternion_multiply(turn_to_heading(trail.heading + rig->yaw), tilt);
    const float3 pivot = f3(position.x, trail.height, position.z);
    // The wider view at speed would make the vehicle small, so the camera comes nearer.
    const float distance = expf(-rig->closeness) * (1 - 0.15f * trail.speed_weight);
    shot.eye = add_scaled3(pivot, quaternion_rotate(turn, shot.eye), distance);
    shot.target = add_scaled3(pivot, quaternion_rotate(turn, shot.target), distance);
    return shot;
}

/// The fraction of the way from inside the body out to the eye that is free.
static float free_fraction(const collision_world *solids, const follow_shot *shot, float3 inside) {
    contact hit;
    const capsule ball = {.center = inside, .radius = shot->radius};
    bool blocked = shot->radius > 0 && collision_sweep(solids, ball, sub3(shot->eye, inside), &hit);
    return blocked ? hit.fraction : 1;
}

static camera bonnet_camera(const follow_rig *rig, const active_camera *chosen, float fraction, const follow_shot *shot,
                            float speed_weight) {

    const float3 size = followed_mover(chosen)->size;
    const mover_sample car = mover_at(chosen->followed, fraction);
    const float3 eye = add3(car.position, quaternion_rotate(car.rotation, f3(0, 1.02f * size.y, 0.17f * size.z)));
    const float4 glance = quaternion_from_euler(f3(0.05f + rig->rise, rig->yaw, 0));
    const float3 forward = quaternion_rotate(quaternion_multiply(car.rotation, glance), f3(0, 0, 1));
    return (camera){.pose = matrix_look_along(eye, forward, quaternion_rotate(car.rotation, f3(0, 1, 0))),
                    .fov = radians(minf(shot->fov + 8 + SPEED_FOV_GAIN * speed_weight, MAX_FOV)),
                    .near = 0.5f * shot->radius,
                    .focus = 3 * size.z};
}

camera follow_camera(const follow_rig *rig, const active_camera *chosen, const collision_world *solids,
                     float fraction) {

    const mover_state *mover = followed_mover(chosen);
    follow_shot shot = composed_shot(chosen);
    const follow_trail trail = mover && rig->trailing ? trail_at(rig, fraction) : caught_up(chosen, shot.pivot_height);
    if (mover && mover->view == VIEW_BONNET) return bonnet_camera(rig, chosen, fraction, &shot, trail.speed_weight);

    const object *followed = chosen->followed;
    const float3 position =
        mover ? mover_at(followed, fraction).position : object_step_transform(followed).column[3].xyz;
    const float3 inside = add3(position, f3(0, shot.pivot_height, 0));
    shot = aimed(shot, rig, trail, position);
    const float3 eye = mix3(inside, shot.eye, minf(free_fraction(solids, &shot, inside), trail.free_length));
    return (camera){.pose = matrix_look_along(eye, sub3(shot.target, shot.eye), f3(0, 1, 0)),
                    .fov = radians(minf(shot.fov + SPEED_FOV_GAIN * trail.speed_weight, MAX_FOV)),
                    .near = 0.6f * shot.radius,
                    .focus = distance3(eye, inside)};
}

void follow_step(follow_rig *rig, const active_camera *chosen, const collision_world *solids) {

    const mover_state *mover = followed_mover(chosen);
    if (!mover) return;
    follow_shot shot = composed_shot(chosen);
    const follow_trail goal = caught_up(chosen, shot.pivot_height);
    follow_trail *trail = &rig->now;
    rig->before = *trail = rig->trailing ? *trail : goal;
    rig->trailing = true;

    const float slack = 0.5f * shot.pivot_height;
    trail->height = mixf(trail->height, goal.height, easing(9, STEP_SECONDS));
    trail->height = clampf(trail->height, goal.height - slack, goal.height + slack);
    trail->heading = wrap_angle(trail->heading + wrap_angle(goal.heading - trail->heading) * easing(7, STEP_SECONDS));
    trail->climb = mixf(trail->climb, goal.climb, easing(3, STEP_SECONDS));
    trail->speed_weight = mixf(trail->speed_weight, goal.speed_weight, easing(3, STEP_SECONDS));
    // Once a vehicle is under way, the view swings back behind it.
    const float kept = 1 - easing(is_chasing(chosen) ? minf(length3(mover->now.velocity) / 8, 2) : 0, STEP_SECONDS);
    rig->yaw *= kept;
    rig->rise *= kept;

    // A wall pulls the camera in at once, and lets it out slowly.
    const float3 inside = add3(mover->now.position, f3(0, shot.pivot_height, 0));
    shot = aimed(shot, rig, *trail, mover->now.position);
    trail->free_length = minf(free_fraction(solids, &shot, inside), trail->free_length + 1.5f * STEP_SECONDS);
}

void follow_turn(follow_rig *rig, const active_camera *chosen, float2 look, float zoom) {

    const float3 eye = composed_shot(chosen).eye;
    const float elevation = atan2f(eye.y, length3(horizontal_part(eye)));
    rig->yaw = wrap_angle(rig->yaw - look.x);
    rig->rise = clampf(rig->rise - look.y, minf(radians(-60) - elevation, 0), maxf(radians(85) - elevation, 0));
    rig->closeness = clampf(rig->closeness + logf(zoom), -3, 1.2f);
}
