// `swarm`: insects that glow, light what is near them and may each make a sound.
#pragma once

#include "scene/objects/object.h"

extern const object_type swarm_type;
