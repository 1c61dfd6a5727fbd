// The camera as the user's inputs have moved it. Like all that is simulated, it is the same in a replay.
//
// `orbit` and `fly` take no steps: between two inputs, a flight has a closed form.
#pragma once

#include "scene/camera/follow.h"
#include "scene/sim/keyboard.h"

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
    float clearance;    ///< A `fly` camera keeps this far from terrain. 0 lets it through.
    follow_rig follow;
} camera_rig;

/// A rig that takes over from wherever the scene's own camera has got to at `time`.
camera_rig camera_rig_start(const active_camera *chosen, double time);
/// The nearest point that the camera's `bounds` allow.
float3 camera_clamp(const camera_values *values, float3 point);
/// Whether the keys that are down move a `fly` camera.
bool camera_keys_fly(const camera_values *values, const keyboard *keys);
/// Flies on to `time`.
void camera_rig_catch_up(camera_rig *rig, const camera_values *values, const keyboard *keys, double time);

// The rest need a rig that is `taken`.

camera camera_rig_view(const camera_rig *last, const active_camera *chosen, const keyboard *keys, double time,
                       float aspect);
/// `look` is in radians, and `pan` in heights of the image.
void camera_rig_move(camera_rig *rig, const active_camera *chosen, float2 look, float2 pan, float zoom);
/// Frames `bounds` from the present direction.
void camera_rig_fit(camera_rig *rig, const active_camera *chosen, box3 bounds, bool is_whole_scene);
