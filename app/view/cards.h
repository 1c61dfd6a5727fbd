// The text that the window shows over the picture.
#pragma once

#include "view/viewer.h"

/// Adds the help, the frame time and all messages to the interface's frame.
void cards_show(viewer *viewer);
