// `scatter`: instances of its children, spread over the ground.
#pragma once

#include "scene/objects/object.h"

extern const object_type scatter_type;
