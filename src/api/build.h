// What the calls that take a path or a name share with those that take a handle.
#pragma once

#include "api/api.h"

// A path starts at `from`, or at the top if that is null.

const char *api_get(dio_scene *scene, object *from, const char *path, report *report);
bool api_set(scene *scene, object *from, const char *path, const char *value, report *report);
bool api_set_numbers(scene *scene, object *from, const char *path, const float *numbers, size_t count, report *report);

/// Both give JSON to release, or null on failure.
json_object *api_parse_object(const scene *scene, const char *json, report *report);
json_object *api_mesh_keys(const object *self, const dio_mesh *given, report *report);
