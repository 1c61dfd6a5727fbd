#pragma once

#include "scene/scene.h"

/// Writes what the camera hears from `start` on as a WAV file. This changes the scene's time.
bool audio_record(scene *scene, double start, double seconds, const char *path, report *report);
