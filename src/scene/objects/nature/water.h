// `ocean` and `water`: FFT waves, and a sheet with a flow map.
#pragma once

#include "scene/objects/object.h"

extern const object_type ocean_type, water_type;
