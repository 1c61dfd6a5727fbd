// `grass`: a field of blades.
#pragma once

#include "scene/objects/object.h"

extern const object_type grass_type;
