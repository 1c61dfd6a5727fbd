// Carries out the actions that actions.h has checked.
#pragma once

#include "scene/scene.h"

/// `actions` is one checked action, a list of them, or null. The objects may be rebuilt; the frame is left stale.
bool actions_run(scene *scene, json_object *actions, report *report);
