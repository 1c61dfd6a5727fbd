// `mesh`: triangles from lists of numbers, which the scene holds, or .npy files, or the caller's memory.
#pragma once

#include "scene/objects/object.h"
#include "scene/property/packed.h"

extern const object_type mesh_type;

/// Those that are absent have a count of 0.
typedef struct mesh_arrays {
    packed_array positions, triangles, normals, uvs, colors;
} mesh_arrays;

/// Checks the arrays, and gives the keys of a `mesh` object that holds a copy. Those of absent arrays are null.
/// `self` is the object that they are for, or null for a new one.
json_object *mesh_keys_from_arrays(const object *self, const mesh_arrays *arrays, report *report);
