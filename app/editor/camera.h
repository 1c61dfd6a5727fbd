// The editor's own camera. It looks at a pivot from some distance, and never rolls.
#pragma once

#include "editor/lens.h"
#include "editor/workspace.h"

typedef struct editor_camera {
    vec3s pivot;
    float yaw, pitch; ///< In radians. At zeros it looks along -Z; they turn it to the left, and up.
    float distance;
    float fov; ///< Vertical, in degrees. An orthographic view is as high as this one is at the pivot.
    bool orthographic;
} editor_camera;

/// One that sees what the scene's camera sees, with its pivot on the surface in the middle.
editor_camera camera_like_scenes(const dio_scene *scene, float aspect);
dio_camera camera_for_drawing(const editor_camera *camera);
vec3s camera_eye(const editor_camera *camera);

// Turns are to the right and up, in radians.

/// About the pivot.
void camera_orbit(editor_camera *camera, vec2s turn);
/// About the eye.
void camera_look(editor_camera *camera, vec2s turn);
/// To the right and up, in heights of the picture.
void camera_pan(editor_camera *camera, vec2s shift);
/// A `factor` of 2 goes twice as near.
void camera_zoom(editor_camera *camera, float factor);
/// In metres: to its right, straight up, and along its line of sight.
void camera_fly(editor_camera *camera, vec3s way);

/// Fills the picture with the box, from the side that it looks from now.
void camera_fit(editor_camera *camera, const vec3s box[2], float aspect);
/// Makes the scene's camera look from here.
bool camera_give_to_scene(const editor_camera *camera, workspace *work);
