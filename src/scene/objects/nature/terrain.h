// `terrain`: a heightfield from a heightmap or from noise.
#pragma once

#include "scene/objects/object.h"

extern const object_type terrain_type;
