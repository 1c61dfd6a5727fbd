// Reads the `cameras` section, and chooses the camera in use.
#pragma once

#include "scene/load/builder.h"

/// Fills in the scene's `camera`. Call once the objects are built and at time 0.
bool camera_select(builder *build);
