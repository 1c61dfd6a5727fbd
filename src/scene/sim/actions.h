// What a key or a replay does to a scene, and the `keys` section that binds keys to it.
#pragma once

#include "scene/load/builder.h"

/// An action sets, toggles, sends, or moves the camera.
typedef struct action_values {
    const char *set, *toggle, *send, *to, *help;
    json_object *value, *values, *fit;
    float2 look, pan;
    float zoom;
} action_values;

extern const property_table action_table;

bool action_moves_camera(json_object *definition);
/// Checks the action that was read from `definition` against the scene as it now is.
bool action_check(reader *in, const scene *scene, json_object *definition, const action_values *values);
/// Reads and checks the `keys` section. Call once the objects are built.
bool bindings_build(builder *build);

/// The object of that name, and the command's `index` among its type's. Null on failure.
object *find_command(const scene *scene, const char *name, const char *command, int *index, report *report);
