// Changes to a scene that is loaded. The document is the truth: a change edits it, and the rest follows.
//
// A value that could be a track is written straight into its struct. Any other change reads the document again into
// fresh objects. Then the assets keep whatever did not change, simulated state goes over to the matching objects, and
// pointers to the old objects are stale. A change that fails leaves the scene as it was.
#pragma once

#include "scene/scene.h"

/// Paths are as -D takes them. `value` is borrowed; null takes the key away.
bool scene_set(scene *world, const char *path, json_object *value, report *out);
/// As it is written, or else the default in effect, or else null. Release `value` with json_object_put.
bool scene_get(const scene *world, const char *path, json_object **value, report *out);

/// Takes over `document`, even on failure. The time and the inputs stay.
bool scene_replace_document(scene *world, json_object *document, report *out);

/// For what inputs do: it is undone when the scene starts again. The frame is left stale.
bool scene_set_in_play(scene *world, const char *path, json_object *value, report *out);

/// A copy whose lists and objects can be edited. It shares the numbers and texts, which never are.
json_object *document_copy(json_object *document);
