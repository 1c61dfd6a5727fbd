// Adds to a scene's input log: a replay read from a file, and whatever is done live.
#pragma once

#include "scene/scene.h"

/// The keys of a replay's entry, beside those of an action.
extern const property_table event_table;

/// Replaces the scene's inputs with a file's, and goes to time 0.
bool scene_load_inputs(scene *scene, const char *path, report *report);

/// Each acts at the scene's current time, and joins the inputs: going back and forward again repeats it.
bool scene_press(scene *scene, const char *key, bool down, report *report);
bool scene_send(scene *scene, const char *name, const char *command, report *report);
/// `key` is an action's `look`, `pan`, `zoom` or `fit`. Takes over `value`.
bool scene_move_camera(scene *scene, const char *key, json_object *value, report *report);
