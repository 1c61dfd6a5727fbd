// Loads a scene on a thread of its own, so that the window stays alive.
#pragma once

#include "options.h"

typedef struct loader loader;

/// The command line's overrides and inputs apply only to its own input. Null if no thread can be started.
loader *loader_start(const char *input, const options *chosen);
const char *loader_input(const loader *job);
double loader_seconds(const loader *job);
bool loader_is_done(loader *job);
/// Waits for it, and frees it. Null on failure.
dio_scene *loader_finish(loader *job, dio_error *error);
