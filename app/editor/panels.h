// The tree of objects on the left, and the inspector on the right.
#pragma once

#include "editor/state.h"

void show_tree(editor *self);
void show_inspector(editor *self);
