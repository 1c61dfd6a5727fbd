// Bringing things into the editor's view. The camera keeps its side, but tilts down where it would otherwise end up
// under the ground or the sea.
#pragma once

#include "editor/camera.h"

void frame_selection(editor_camera *camera, workspace *work, float aspect);
/// Leaves out a backdrop, such as far hills, and what lies outside the `bounds` of the scene's camera. If the view is
/// that already, it takes in everything.
void frame_scene(editor_camera *camera, workspace *work, float aspect);
