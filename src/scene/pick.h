// Where a picked object is: in the world, and in the document.
#pragma once

#include "scene/scene.h"

/// A loose box round what the object and its descendants draw. Empty if that is nothing.
box3 object_visible_bounds(const scene *scene, const object *self);

/// The object's -D path by indices, to be freed. Null if it is in a part.
char *object_path(const scene *scene, const object *self);
