// --audio
#pragma once

#include "options.h"

/// Checks the flag, if it was given, and prints why if it is wrong. Call it before any thread starts.
bool audio_prepare(const options *chosen);

/// Records the chosen frames' span of time. Does nothing without the flag.
bool audio_write(const options *chosen, dio_scene *scene, dio_error *error);

bool audio_is_only_output(const options *chosen);
/// `render` for that case, which needs no OpenGL. Returns the exit status.
int audio_render_alone(const options *chosen);
