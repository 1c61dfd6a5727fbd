#pragma once

#include "base/maths.h"

typedef struct camera {
    matrix pose;        ///< Camera to world, with no scale. It looks down its own -Z.
    float fov;          ///< Vertical, in radians.
    float orthographic; ///< The view's height, or 0 for perspective.
    float near, far;    ///< 0 where the scene's extent should decide.
    float focus;        ///< How far away its subject is, or 0 if that is not known.
} camera;
