// Changes to a scene's JSON by path, as -D gives them.
//
// A path is keys joined by dots. In a list it takes an index, or x, y, z or r, g, b; after `objects` or `children`
// it also takes the name of an object at any depth. Sections that are absent are made.
#pragma once

#include "base/json.h"

/// `assignment` is "PATH=VALUE", where VALUE is JSON or else text.
bool override_apply(json_object *document, const char *assignment, report *out);
