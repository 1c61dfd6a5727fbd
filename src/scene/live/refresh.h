// A change does only the work that could make it fail, and notes in the scene's `stale` what else depends on it. That
// is done here, once for any number of changes, before the scene is next stepped or drawn.
#pragma once

#include "scene/scene.h"

/// Notes that the object has been moved, added or built again, or is about to go.
void scene_note_displaced(scene *scene, object *self);
/// Brings all up to date but the frame. Objects may be built again.
bool scene_refresh(scene *scene, report *report);
