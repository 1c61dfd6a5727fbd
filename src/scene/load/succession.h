// When objects are built again, each new one takes over the handle of the old one that it stands for.
#pragma once

#include "scene/scene.h"

/// `written` says that the new objects were built from what document_write gave for the old ones, less `removed`, so
/// that they pair off in order. Otherwise they do so only in a list whose names and types are all unchanged, and in any
/// other list by their names, where those are not shared.
void succeed_objects(scene *scene, const child_list *old, const child_list *heirs, bool written, const object *removed);
/// The same for one pair, and their descendants.
void succeed_object(scene *scene, object *old, object *heir, bool written, const object *removed);
