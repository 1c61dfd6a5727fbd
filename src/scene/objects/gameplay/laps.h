// `laps`: a lap timer.
#pragma once

#include "scene/objects/object.h"

extern const object_type laps_type;
