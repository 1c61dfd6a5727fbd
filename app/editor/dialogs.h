// The questions that come before reading or writing a file, and before quitting.
#pragma once

#include "editor/state.h"

/// For saving or for export.
void ask_for_file(editor *self, file_purpose purpose);
void ask_to_import(editor *self, destination place);
/// Takes over `key`, which was retained.
void ask_for_key(editor *self, setting *key);
/// Saves to the scene's own file, after any question that this needs.
void ask_to_save(editor *self);
void show_dialog(editor *self);
/// Frees what the last question holds.
void dialog_release(dialog *box);
