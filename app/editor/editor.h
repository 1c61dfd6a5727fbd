// The editor: panels round the window's picture, and handles over it. docs/editor.md says how it is used.
#pragma once

#include "editor/host.h"

typedef struct editor editor;

editor *editor_create(void);
void editor_destroy(editor *self);
/// Call it in every frame of the interface that has a scene, also while the editor is hidden.
editor_result editor_frame(editor *self, const editor_host *host);
bool editor_has_unsaved_work(const editor *self);
/// Lists its controls in the card that is open.
void editor_list_keys(void);
/// With unsaved work this is false: the editor asks, and a later frame says `quit` if that is the answer.
bool editor_may_quit(editor *self);
