// A caller's changes to a loaded scene. Each brings the frame up to date, and one that fails leaves the scene as it
// was.
#pragma once

#include "scene/scene.h"

/// Paths are as -D takes them. `value` is borrowed; null takes the key away.
bool scene_set(scene *scene, const char *path, json_object *value, report *report);

/// Takes over `document`, even on failure. The time and the inputs stay.
bool scene_replace_document(scene *scene, json_object *document, report *report);
