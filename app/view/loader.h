// Loads or reloads a scene on a thread of its own, so that the window stays alive.
#pragma once

#include "options.h"

typedef struct loader loader;

/// How far a load has come, from 0 to 1. A scene reports to the same one all its life.
typedef _Atomic float load_progress;

/// The command line's overrides and inputs apply only to its own input. `reloaded` is null, or a scene from that input,
/// which nothing else may touch until the loader has finished. Null if no thread can be started.
loader *loader_start(const char *input, const options *chosen, dio_scene *reloaded, load_progress *progress);
const char *loader_input(const loader *job);
/// The input's file_digest from before it was read, if it is a scene file.
uint64_t loader_digest(const loader *job);
dio_scene *loader_reloaded(const loader *job);
double loader_seconds(const loader *job);
/// Waits up to `seconds` for it to be done, and returns whether it is.
bool loader_wait(loader *job, double seconds);
/// Waits for it, and frees it. Null on failure.
dio_scene *loader_finish(loader *job, dio_error *error);
