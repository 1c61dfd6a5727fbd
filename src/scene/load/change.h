// Changes to a scene that is loaded. The document is the truth: a change edits it, and the rest follows.
//
// A value that could be a track is written straight into its struct. Any other change reads the document again into
// fresh objects. Then the assets keep whatever did not change, simulated state goes over to the matching objects, and
// pointers to the old objects are stale. A change that fails leaves the scene as it was.
#pragma once

#include "scene/scene.h"

/// The value as it is written, or else the default in effect, or else null. Release `value` with json_object_put.
bool scene_get(const scene *scene, const char *path, json_object **value, report *report);

/// Sets the value at a -D path, and leaves the frame stale: see scene_set. `value` is borrowed; null takes the key
/// away.
bool scene_change(scene *scene, const char *path, json_object *value, report *report);
/// As scene_change, for what inputs do: the change is undone when the scene starts again.
bool scene_set_in_play(scene *scene, const char *path, json_object *value, report *report);

/// A copy whose lists and objects can be edited. It shares the numbers and texts, which never are.
json_object *document_copy(json_object *document);
