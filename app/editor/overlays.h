// What the editor draws over the picture.
#pragma once

#include "editor/gizmo.h"
#include "editor/picking.h"
#include "editor/widgets.h"

/// Dots for what has no surface, with the cones and directions of lights. Returns the one under the pointer, or 0.
unsigned show_markers(workspace *work, const lens *view, vec2s pointer);
void show_outlines(const workspace *work, const lens *view);
/// `lit` is a handle, or HANDLE_NONE.
void show_handles(const gizmo *handles, int lit);
void show_selection_box(pixel_box box);
