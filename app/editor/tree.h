// The panel on the left: the tree of objects, its search, and dragging in it.
#pragma once

#include "editor/state.h"

void show_tree(editor *self);
