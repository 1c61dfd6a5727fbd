// Adding, copying, deleting and rearranging objects. Each selects what it makes or moves. One that reaches into a part
// copies that part into the scene.
#pragma once

#include "editor/workspace.h"

/// Adds an object of any type but `model` to `parent`, or at the top if that is 0, with just enough keys to be seen.
/// What grows goes on the active object.
bool add_object(workspace *work, const char *type, unsigned parent, const float position[3]);
/// `path` is a model, a tree's grammar or a scene file, counted from the current folder.
bool import_model(workspace *work, const char *path, unsigned parent, const float position[3]);
bool duplicate_selection(workspace *work);
bool delete_selection(workspace *work);
/// Hides them all, or shows them all if the active one is hidden.
bool toggle_selection_visible(workspace *work);
/// Copies the parts that they include, or lie in, into the scene.
bool make_selection_local(workspace *work);

typedef enum drop_side { DROP_BEFORE, DROP_INTO, DROP_AFTER } drop_side;

/// False if that would put something inside itself. A `target` of 0 is the top, and takes only DROP_INTO.
bool may_reparent_selection(workspace *work, unsigned target);
/// They stay where they are in the world.
bool reparent_selection(workspace *work, unsigned target, drop_side side);
/// Puts them in a new group, in the place of the first.
bool group_selection(workspace *work);

/// Adds a named material with no keys.
bool add_material(workspace *work);
