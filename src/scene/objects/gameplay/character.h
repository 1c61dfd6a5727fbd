// `character`: a character controller with a walking body.
#pragma once

#include "scene/objects/object.h"

extern const object_type character_type;
