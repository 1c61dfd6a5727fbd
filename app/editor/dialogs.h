// The questions that come before reading or writing a file, and before quitting.
#pragma once

#include "editor/state.h"

void ask_for_file(editor *self, file_purpose purpose);
/// Saves to the scene's own file, after any question that this needs.
void ask_to_save(editor *self);
void show_dialog(editor *self);
