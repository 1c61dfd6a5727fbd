// The commands, each of which returns the exit status, and what they share.
#pragma once

#include "options.h"

int command_render(const options *chosen);
int command_view(const options *chosen);
int command_info(const options *chosen);
int command_export(const options *chosen);
int command_bench(const options *chosen);
int command_new(const options *chosen);

void print_warning(const char *message, void *user);
/// Prints the warnings.
dio_scene *try_load_scene(const options *chosen, dio_progress *on_progress, void *user, dio_error *error);
/// Prints the error too, if it returns null.
dio_scene *load_scene(const options *chosen);

typedef struct stage {
    dio_scene *scene;
    dio_renderer *renderer;
} stage;

/// Loads the scene while the OpenGL driver starts. Prints the error if it fails.
bool stage_open(const options *chosen, stage *opened);
void stage_close(stage *opened);

/// Prints the error and returns EXIT_FAILED.
int fail_with(const dio_error *error);
double frame_time(const options *chosen, long frame);
