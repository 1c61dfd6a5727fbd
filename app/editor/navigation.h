// How the pointer and the keys move the editor's camera.
#pragma once

#include "editor/state.h"

/// Call it when the editor opens, or gets another scene.
void navigation_start(editor *self);
void navigate(editor *self);
/// The one that the picture is seen from.
dio_camera navigation_camera(const editor *self);
/// The editor's camera, for moving it. If the scene's was showing, it takes over from that.
editor_camera *navigation_take_camera(editor *self);
void navigation_frame_selection(editor *self);
