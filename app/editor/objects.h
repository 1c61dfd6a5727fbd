// Adding, copying and deleting objects and materials. Each selects the object that it makes.
#pragma once

#include "editor/workspace.h"

/// Adds an object of any type but `model`, with just enough keys to be seen. What grows goes on the selection.
bool add_object(workspace *work, const char *type, const float position[3]);
/// `path` is a model, a tree's grammar or a scene file, counted from the current folder.
bool import_model(workspace *work, const char *path, const float position[3]);
bool duplicate_selection(workspace *work);
bool delete_selection(workspace *work);
/// Adds a named material with no keys.
bool add_material(workspace *work);
