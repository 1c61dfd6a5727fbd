// Takes a scene to a time: steps the simulation, and plays the inputs between the steps.
#pragma once

#include "scene/scene.h"

/// Brings everything, and so `frame`, to `seconds`. The result depends on no earlier call.
bool scene_set_time(scene *scene, double seconds, report *report);

/// Catches up with the changes since then, if there were any. Objects may be built again.
bool scene_settle(scene *scene, report *report);

/// Back to time 0, before any input.
bool simulation_restart(scene *scene, report *report);
