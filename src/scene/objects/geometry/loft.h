// `loft`: a surface through cross-sections.
#pragma once

#include "scene/objects/object.h"

extern const object_type loft_type;
