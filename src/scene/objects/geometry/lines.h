// `lines`: line segments, as hairlines or as tubes.
#pragma once

#include "scene/objects/object.h"

extern const object_type lines_type;
