// Opening, reloading and replacing the window's scene.
#pragma once

#include "view/viewer.h"

/// Starts to load a file or a world. The present scene stays until that succeeds.
void scenes_open(viewer *viewer, const char *input);
void scenes_reload(viewer *viewer);
/// Takes up a scene that has arrived, and reloads one whose files have changed. Call it outside the interface's frame.
void scenes_update(viewer *viewer);
/// Waits for a reload, saves the recording and stops watching.
void scenes_close(viewer *viewer);
/// Call after writing the scene to `path`. That becomes the input, and the write does not cause a reload.
void scenes_note_saved(viewer *viewer, const char *path);
