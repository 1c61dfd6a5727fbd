// Writing the scene, and what the user should be told first.
#pragma once

#include "editor/workspace.h"

bool names_scene_file(const char *path);
/// Whether a JSON file has comments, which saving over it would drop.
bool file_has_comments(const char *path);

/// Up to and with the last slash.
int folder_length(const char *path);
/// The folder that `path` is in: absolute, and ending with a slash. Empty if there is no such folder.
void real_folder(const char *path, char folder[PATH_SIZE]);
/// The way to `path` from such a folder; its absolute path if `folder` is empty.
void path_from(const char *folder, const char *path, char result[PATH_SIZE]);

/// Writes the scene file, whole or not at all, and makes it the one that is saved to from now on.
bool save_scene(workspace *work, const char *path);
bool export_scene(workspace *work, const char *path);
