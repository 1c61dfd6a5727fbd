// A scene's camera as its controller has it, and the inputs that move it.
#pragma once

#include "scene/scene.h"

typedef struct camera_move {
    float2 look; ///< To the right and upward, in degrees.
    float2 pan;  ///< To the right and upward, in heights of the picture.
    float zoom;  ///< Above 1 goes nearer.
    bool fit;
    const object *subject; ///< What to fit; null for everything.
} camera_move;

/// The camera now, for a picture `aspect` times as wide as high. `far` is 0 if it has no limit.
camera scene_camera(const scene *scene, float aspect);

/// The camera's heading over the ground. Leaves `heading` alone if the scene has no camera of its own.
void camera_heading(const scene *scene, float *heading);

/// The camera's position for use during a step, when a model's own camera is not yet posed.
float3 camera_step_position(scene *scene);

// These are for an input at the simulation's `time`. They leave the frame stale.

/// Call before each input.
void camera_catch_up(scene *scene);
/// Call after a key has gone down or up.
bool camera_notice_keys(scene *scene, report *report);
bool camera_apply_move(scene *scene, camera_move move, report *report);
