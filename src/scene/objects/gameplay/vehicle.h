// `vehicle`: a car that the keys drive.
#pragma once

#include "scene/objects/object.h"

extern const object_type vehicle_type;
