// The view through a scene's camera.
#pragma once

#include "frame/frame.h"
#include "render/draw/view.h"

/// Where the camera leaves its near and far planes open, they take in everything that the frame can show.
view camera_view(const frame *frame, const camera *camera, int width, int height);
