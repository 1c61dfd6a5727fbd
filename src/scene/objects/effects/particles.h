// `particles`: an emitter, up to three more that go with it, and a flickering light.
#pragma once

#include "scene/objects/object.h"

extern const object_type particles_type;
