// Turns a scene file's list of objects into objects.
#pragma once

#include "scene/load/builder.h"

/// Builds an object and its descendants, as the last child of `parent`. The reader is at its place.
bool build_object(builder *build, json_object *definition, object *parent);
/// Reads a list of objects, which may be null, into the scene under `parent`. `key` is the list's own.
bool build_objects(builder *build, const char *key, json_object *list, object *parent);

/// Builds a file's named materials, and then its objects.
bool build_materials_and_objects(builder *build, const scene_values *values, object *parent);
