// The editor: panels and handles over the window's picture. docs/editor.md says how it is used.
#pragma once

#include "view/viewer.h"

typedef struct editor editor;

/// The viewer must outlast it, and need not have a scene yet.
editor *editor_create(viewer *view);
void editor_destroy(editor *self);
/// Call it in every frame of the interface, also while the editor is hidden.
void editor_frame(editor *self);
/// With unsaved work this is false: the editor asks, and sets `quitting` itself if that is the answer.
bool editor_may_quit(editor *self);
