// Screenshots.
#pragma once

#include "view/viewer.h"

/// Writes the next free diorama-N.png in the working folder.
void screenshot_take(viewer *viewer);
