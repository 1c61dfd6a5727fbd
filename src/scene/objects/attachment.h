// `attach`: an object that follows a node or a joint of its parent's model.
#pragma once

#include "scene/objects/object.h"

/// The current pose of a model or a character, or null. `within` gets the transform into the object's own space.
const struct pose *object_skeleton(const object *self, matrix *within);

/// Finds the node that the object's `attach` names, if any. Its parent must be up to date.
bool attachment_link(object *self, report *report);
/// Puts `own`, the object's own transform, under that node. Steps cannot see a pose, and so take the node `at_rest`.
matrix attachment_apply(const object *self, matrix own, bool at_rest);
