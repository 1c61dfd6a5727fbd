// Brings objects up to date in the order of their dependencies: the parent, and the ground that each is `on`.
#pragma once

#include "scene/objects/object.h"

/// Finds what each object's `on` names. Call once, when all are built.
///
/// It also marks what is `rooted`: an object whose type makes something once from where it stands, as a terrain, a
/// scatter or a vehicle does, and all that it stands on or hangs from. Moving one of those builds the scene again.
bool placement_link(const scene *scene, report *report);
/// Puts one more object on `support`, in a scene that is linked already.
bool placement_link_one(object *self, object *support, report *report);
bool type_takes_root(const object_type *type);

/// Whether the object's meshes are part of the ground that `whole` gives to what is `on` it.
bool object_is_ground_of(const object *part, const object *whole);

/// Brings the object's `instances` and state up to the frame's time, after whatever it depends on. It is placed again
/// only if it is `displaced`, if it moves by itself, or if one of those others was.
bool object_prepare(scene *scene, object *self, report *report);
