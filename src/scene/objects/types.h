// The registry of object types. CONTRIBUTING.md shows how to add one.
#pragma once

#include "scene/objects/object.h"

/// Ends with null.
extern const object_type *const object_types[];
