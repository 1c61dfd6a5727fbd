// Changes to the keys of a loaded scene, by path. Each leaves the frame stale, and one that fails leaves the scene as
// it was.
//
// A value that could be a track is written straight into its struct. For any other the object gets a new definition
// and is built again (splice.h), or the sections are if the key is not an object's.
#pragma once

#include "scene/load/override.h"
#include "scene/scene.h"

// A path is as -D takes it. It starts at the object `from`, or at the top if that is null. Values are borrowed, and
// null takes a key away.

/// The value as it is written, or else the default in effect, or else null. Release `value` with json_object_put.
bool scene_get(const scene *scene, object *from, const char *path, json_object **value, report *report);
bool scene_set(scene *scene, object *from, const char *path, json_object *value, report *report);
/// Sets several of an object's keys at once.
bool object_set_keys(scene *scene, object *self, json_object *keys, report *report);
/// Sets a placing key with no JSON in between. `numbers` are as placing_check takes them.
bool object_move(scene *scene, object *self, placing_key key, const float *numbers, report *report);
/// Sets what overrides_apply left over.
bool scene_apply_overrides(scene *scene, const override_list *assignments, report *report);

/// As scene_set, for what inputs do: scene_undo_play takes the change back.
bool scene_set_in_play(scene *scene, const char *path, json_object *value, report *report);
bool scene_undo_play(scene *scene, report *report);

/// Takes over `document`, even on failure. The time and the inputs stay.
bool scene_replace_document(scene *scene, json_object *document, report *report);
