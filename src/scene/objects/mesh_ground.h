// Makes any object something to stand on: the highest point of its meshes and its children's, as they are at time 0.
#pragma once

#include "scene/objects/object.h"

/// Fills in `self->ground`. Called again, it follows the meshes to where they have moved.
bool mesh_ground_build(scene *world, object *self, report *out);
void mesh_ground_destroy(struct mesh_ground *surface);
