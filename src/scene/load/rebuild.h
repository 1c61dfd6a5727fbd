// Builds a scene's objects and sections from its document.
#pragma once

#include "scene/scene.h"

/// Builds the scene anew from `document`, which it takes over, and leaves the frame stale. On failure the scene is as
/// it was.
bool scene_rebuild(scene *scene, json_object *document, report *report);

/// Frees all that was built from the document. The assets and the simulation stay.
void scene_release_built(scene *scene);
