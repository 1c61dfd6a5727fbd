// `sun`, `point_light` and `spot_light`: directional and punctual lights.
#pragma once

#include "scene/objects/object.h"

extern const object_type sun_type, point_light_type, spot_light_type;
