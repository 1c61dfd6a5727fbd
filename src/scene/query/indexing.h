// Keeps a scene's surface index up to date with its objects.
#pragma once

#include "scene/scene.h"

/// Call before each query. It may build objects again.
bool index_update(scene *scene, report *report);
