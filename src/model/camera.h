#pragma once

#include "base/maths.h"

#define CAMERA_MIN_FOV 1e-4f
#define CAMERA_MAX_FOV 3.1f

typedef struct camera {
    matrix pose;        ///< Camera to world, with no scale. It looks down its own -Z.
    float fov;          ///< Vertical, in radians.
    float orthographic; ///< The view's height, or 0 for perspective.
    float near, far;    ///< 0 where the scene's extent should decide.
    float focus;        ///< How far away its subject is, or 0 if that is not known.
    /// A model's camera may state its frame, which a narrower picture then shows whole: a perspective's width over its
    /// height, or an orthographic view's width. Otherwise 0.
    float aspect, orthographic_width;
} camera;
