// The scene format as a JSON Schema (draft 2020-12), made from the property tables.
//
// Annotations say what plain JSON Schema cannot: `x-kind` is the control that suits a key, `x-unit` its unit, `x-true`
// the number that `true` stands for, and `x-shorthand` the key of a section that a bare value stands for. `$defs`
// holds `object`, `material` and each type of object under its own name.
#pragma once

#include "base/json.h"

/// Release it with json_object_put.
json_object *scene_schema(void);
