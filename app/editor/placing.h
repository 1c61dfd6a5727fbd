// Between an object's matrix and the keys that place it.
#pragma once

#include "editor/workspace.h"

#include <cglm/struct.h>

typedef struct placing_keys {
    vec3s position, rotation, scale; ///< As the keys have them, rounded to what floats can tell.
    bool sheared;                    ///< Those three cannot give the matrix.
} placing_keys;

/// The scale keeps the signs of `earlier_scale`, unless the matrix is mirrored otherwise.
placing_keys placing_keys_of(mat4s local, vec3s earlier_scale);

/// From an object's space to the world. The identity for an id of 0.
mat4s world_matrix(const workspace *work, unsigned id);
/// From an object's space to its parent's.
mat4s local_matrix(const workspace *work, unsigned id);
/// The three numbers of one of its keys, at the scene's time.
vec3s vector_of(workspace *work, unsigned id, const char *key);
bool has_placing_track(workspace *work, unsigned id);

/// Changes `definition`, a copy of the object's, so that it stays where it is in the world under a parent that has that
/// matrix. Keyframes are left as they are, and so is the height of what is `on` something.
void keep_place_under(workspace *work, unsigned id, json_object *definition, mat4s parent);
