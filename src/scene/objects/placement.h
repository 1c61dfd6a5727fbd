// Brings objects up to date in the order of their dependencies: the parent, and the ground that each is `on`.
#pragma once

#include "scene/objects/object.h"

/// Finds what each object's `on` names. Call once, when all are built.
bool placement_link(const scene *scene, report *report);

/// Brings the object's `instances` and state up to the frame's time, after whatever it depends on.
bool object_prepare(scene *scene, object *self, report *report);
