// The help on a scene's keys.
#pragma once

#include <diorama/diorama.h>

typedef struct help {
    bool visible;
    bool flies, follows, walks, drives; ///< Which of the built-in controls the scene answers.
} help;

void help_toggle(help *shown, dio_scene *scene);
/// Lists the scene's controls and key bindings on the current card.
void help_list_keys(const help *shown, dio_scene *scene);
