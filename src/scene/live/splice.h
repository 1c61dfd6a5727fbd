// Adds, removes or builds again one object with its descendants, and leaves the others alone.
//
// That serves unless the rest of the scene has kept something of theirs: a pointer found by name, or what was made from
// where they stand. Then the whole scene is built again, which is always right. Either way a failure leaves the scene
// as it was, and success leaves any pointer to an object stale.
#pragma once

#include "scene/scene.h"

/// `parent` is null for the top, and `entry` is borrowed. Returns the new object's handle, or 0.
uint64_t scene_add_object(scene *scene, object *parent, json_object *entry, report *report);
bool scene_remove_object(scene *scene, object *self, report *report);
/// Gives an object that is in no part, or the top level if `self` is null, another definition, which is borrowed.
bool scene_redefine(scene *scene, object *self, json_object *definition, report *report);
