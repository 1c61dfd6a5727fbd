// The camera as the user's inputs have moved it. Like all that is simulated, it is the same in a replay.
//
// `orbit` and `fly` take no steps: between two inputs, a flight has a closed form.
#pragma once

#include "scene/camera/follow.h"

/// All zeros leaves the camera as the scene has it.
typedef struct camera_rig {
    bool taken; ///< The user has moved it, so the fields below stand for the scene's camera.
    double time;
    float3 eye, forward, velocity;
    float distance;      ///< To the point that it orbits.
    float magnification; ///< Of an orthographic view.
    bool frames;         ///< The distance is for a picture of 16:9, and grows or shrinks to keep `framed` in others.
    box3 framed;
    float3 framed_from; ///< The direction from its centre to the eye.
    follow_rig follow;
} camera_rig;

typedef struct camera_move {
    float2 look; ///< To the right and upward, in degrees.
    float2 pan;  ///< To the right and upward, in heights of the picture.
    float zoom;  ///< Above 1 goes nearer.
    bool fit;
    const object *subject; ///< What to fit; null for everything.
} camera_move;

/// The camera now, for a picture `aspect` times as wide as high. `far` is 0 if it has no limit.
camera scene_camera(const scene *world, float aspect);
/// The way that it looks over the ground. Leaves `heading` alone if the scene has no camera of its own.
void camera_heading(const scene *world, float *heading);
/// Fills in the frame's `motion`.
void camera_rig_emit(scene *world);

// These are for an input at the simulation's `time`. They leave the frame stale.

/// Call before each input.
void camera_rig_catch_up(scene *world);
/// Call after a key has gone down or up.
bool camera_rig_notice_keys(scene *world, report *out);
bool camera_rig_move(scene *world, camera_move move, report *out);
