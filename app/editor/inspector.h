// The panel on the right: the keys of the selection, of the materials and of the scene.
#pragma once

#include "editor/state.h"

void show_inspector(editor *self);
