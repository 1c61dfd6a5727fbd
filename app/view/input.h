// What keys and the mouse do: first the window's own commands, and the rest goes to the scene.
#pragma once

#include "view/viewer.h"

/// Call after the interface's frame, which has first claim on the event.
void input_handle(viewer *viewer, const event *happened);
/// Lists the window's own keys on the current card.
void input_list_keys(void);
