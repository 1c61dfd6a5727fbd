// Reads the `cameras` section, and chooses the camera in use.
#pragma once

#include "scene/load/builder.h"

/// Fills in the scene's `camera`. Call once the objects are built and at time 0.
bool camera_select(builder *build);

/// Whether the picture depends on the bounds of the whole scene.
bool camera_measures_subject(const scene *scene);
/// Finds those, and where what the camera follows starts. The frame must hold the objects at time 0.
bool camera_measure(scene *scene, report *report);
