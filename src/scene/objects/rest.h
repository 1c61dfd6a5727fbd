// The `rest` key: an object touches the ground with its shape, not with its origin.
#pragma once

#include "scene/objects/object.h"

/// Adds the meshes of an object and its descendants to `shape`, in its parent's space. They need not have
/// been placed yet. What is simulated, or stands `on` something else, is left out.
void object_gather_shape(scene *scene, object *child, frame *shape);

/// How far the placed shape must rise for its lowest point to touch the ground. Where `ground` is null or missing, it
/// is level through the placement's origin. 0 for an empty shape.
float lift_to_rest(const frame *shape, const matrix *placement, const ground *ground);

/// Lifts the `instances` of an object that rests. Call when they have been placed.
void object_rest(scene *scene, object *self);
