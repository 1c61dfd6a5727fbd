// `mesh`: triangles that are written out in the scene itself.
#pragma once

#include "scene/objects/object.h"

extern const object_type mesh_type;

enum { MESH_OBJECT_MAX_POINTS = 500000 };
