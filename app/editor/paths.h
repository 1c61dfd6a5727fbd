// File names, and telling whether a file has changed.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { PATH_SIZE = 4096, NO_FILE = 0 };

bool names_scene_file(const char *path);
/// Up to and with the last slash.
int folder_length(const char *path);
/// The folder that `path` is in: absolute, and ending with a slash. Empty if there is no such folder.
void real_folder(const char *path, char folder[PATH_SIZE]);
/// The way to `path` from such a folder; its absolute path if `folder` is empty.
void path_from(const char *folder, const char *path, char result[PATH_SIZE]);
/// The same from the current folder.
void path_from_here(const char *path, char result[PATH_SIZE]);

bool is_folder(const char *path);
bool is_same_file(const char *a, const char *b);

uint64_t digest_bytes(uint64_t digest, const void *bytes, size_t size);
/// A hash of the file's bytes, or NO_FILE. Its size and time would miss a quick edit, and mind a harmless `touch`.
uint64_t file_digest(const char *path);
