// The editor's commands: in the menu bar, in the context menu and on their keys.
#pragma once

#include "editor/state.h"

void run_shortcuts(editor *self);
void show_menu_bar(editor *self);
void show_context_menu(editor *self);
