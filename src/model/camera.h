#pragma once

#include "base/maths.h"

#define CAMERA_MIN_FOV 1e-4f
#define CAMERA_MAX_FOV 3.1f

/// A calibrated camera, in pixels of a picture of that size, with the top left pixel's centre at (0, 0).
typedef struct camera_intrinsics {
    float fx, fy, cx, cy;
    int width, height; ///< Zeros for none.
} camera_intrinsics;

typedef struct camera {
    matrix pose;        ///< Camera to world, with no scale. It looks down its own -Z.
    float fov;          ///< Vertical, in radians.
    float orthographic; ///< The view's height, or 0 for perspective.
    float near, far;    ///< 0 where the scene's extent should decide.
    float focus;        ///< How far away its subject is, or 0 if that is not known.
    /// A model's camera may state its frame, which a narrower picture then shows whole: a perspective's width over its
    /// height, or an orthographic view's width. Otherwise 0.
    float aspect, orthographic_width;
    camera_intrinsics intrinsics; ///< If given, they shape the view. `fov` and `orthographic` then follow from them.
} camera;

/// A picture's corners on the image plane: at distance 1, or at any distance if orthographic.
typedef struct camera_window {
    float2 low, high;
} camera_window;

/// Intrinsics fix the window, and so ignore `aspect`.
camera_window camera_window_of(const camera *camera, float aspect);
/// Does nothing if their width is 0.
void camera_set_intrinsics(camera *camera, camera_intrinsics intrinsics);
/// Whether a transform only turns and moves, to within the rounding of a file.
bool is_rigid_pose(const matrix *pose);
/// Between OpenGL's camera axes and OpenCV's, which has y down and z forward. It is its own inverse.
matrix flip_camera_axes(matrix pose);
