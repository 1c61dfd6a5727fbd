// The scene and the renderer that the flags ask for.
#pragma once

#include "options.h"

/// Prints the warnings.
dio_scene *try_load_scene(const options *chosen, dio_progress *on_progress, void *user, dio_error *error);
/// Prints the error too, if it returns null.
dio_scene *load_scene(const options *chosen);

typedef struct stage {
    dio_scene *scene;
    dio_renderer *renderer;
} stage;

/// Loads the scene while the device starts. Prints the error if it fails.
bool stage_open(const options *chosen, stage *opened);
void stage_close(stage *opened);

double frame_time(const options *chosen, long frame);
