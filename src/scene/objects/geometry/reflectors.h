// `mirror` and `probe`: planar reflections, and reflection probes for local IBL.
#pragma once

#include "scene/objects/object.h"

extern const object_type mirror_type, probe_type;
