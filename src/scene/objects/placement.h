// Where objects stand: their transforms, their repeats, and what they are dropped on.
#pragma once

#include "nature/ground.h"
#include "scene/objects/object.h"

enum { OBJECT_MAX_COPIES = 1 << 20 };

extern const property_table repeat_table;

/// Finds what each object's `on` names. Call once, when all are built.
bool placement_link(builder *build);

/// Brings the object's `worlds` and state up to the frame's time, after whatever it depends on.
bool object_prepare(scene *world, object *self, report *out);

/// Brings only its `worlds` and its ancestors' up to the tracks' time. It must have been prepared before.
void object_place_again(scene *world, object *self);

/// The object as something to stand on, in world space. Null on failure.
const ground *object_ground(scene *world, object *self, report *out);
