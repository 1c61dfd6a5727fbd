// What the player does and when: a replay read from a file, with whatever is done live put in at its own time.
#pragma once

#include "scene/objects/object.h"
#include "scene/sim/keyboard.h"

typedef struct input_event {
    double time;
    json_object *action; ///< Owned; see actions.h. If it is null, `key` goes down or up.
    key_code key;
    bool down;
    size_t order; ///< In its file.
} input_event;

typedef struct input_log {
    ARRAY(input_event) events; ///< In order of time.
    size_t played;
} input_log;

void input_log_free(input_log *log);

/// Replaces the scene's inputs with a file's, and goes to time 0.
bool scene_load_inputs(scene *world, const char *path, report *out);

/// Each acts at the scene's current time, and joins the inputs: going back and forward again repeats it.
bool scene_press(scene *world, const char *key, bool down, report *out);
bool scene_send(scene *world, const char *name, const char *command, report *out);
/// `key` is an action's `look`, `pan`, `zoom` or `fit`. Takes over `value`.
bool scene_move_camera(scene *world, const char *key, json_object *value, report *out);
