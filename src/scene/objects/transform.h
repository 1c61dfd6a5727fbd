// World transforms: the hierarchy, repeats, and dropping an object on the ground.
#pragma once

#include "scene/objects/object.h"

/// Into its parent's space, before any repeat.
matrix object_own_transform(const object *self);
/// Which child a copy gets, of an object that has `alternatives`.
uint32_t object_alternative(const object *self, size_t copy);
/// Fills in the object's `instances`. Its parent's, and the ground that it is `on`, must be up to date.
void object_place(object *self, int scene_seed);
/// Brings the `instances` of a moving object and its ancestors up to the tracks' time.
void object_place_again(object *self, int scene_seed);

/// The object's world transform for use during a step, when the `instances` of what moves are stale. For a moving
/// object it leaves out the repeats, and the waves under it.
matrix object_step_transform(const object *self);
