// Passes keys on to the scene.
#pragma once

#include "view/viewer.h"

/// `key` is the GLFW_KEY_ constant of its position.
void scene_keys_give(viewer *viewer, int key, bool down);
/// Tells the scene of the keys that were let go while it was being reloaded.
void scene_keys_release_lost(viewer *viewer);
