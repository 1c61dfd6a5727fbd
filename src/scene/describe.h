// What `diorama info` reports.
#pragma once

#include "scene/scene.h"

/// The scene at its current time. Release with json_object_put.
json_object *scene_describe(const scene *scene);

// For the types' `describe` functions.
void describe_count(json_object *entry, const char *key, size_t count);
void describe_number(json_object *entry, const char *key, double value);
void describe_vector(json_object *entry, const char *key, float3 vector);
