// The help on a scene's keys.
#pragma once

#include <diorama/diorama.h>

/// Which of the built-in controls a scene answers.
typedef struct scene_controls {
    bool flies, follows, walks, drives;
} scene_controls;

typedef struct help {
    bool visible;
    scene_controls offered;
} help;

scene_controls scene_controls_of(dio_scene *scene);
void help_toggle(help *shown, dio_scene *scene);
/// Lists the scene's controls and key bindings on the current card.
void help_list_keys(const help *shown, dio_scene *scene);
