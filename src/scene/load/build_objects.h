// Turns a scene file's list of objects into objects.
#pragma once

#include "scene/load/builder.h"

/// Reads a list of objects, which may be null, into the scene under `parent`. `key` is the list's own.
bool build_objects(builder *build, const char *key, json_object *list, object *parent);

/// Builds a file's named materials, and then its objects.
bool build_materials_and_objects(builder *build, const scene_values *values, object *parent);
