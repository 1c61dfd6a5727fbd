// `tree`: an L-system, with LODs.
#pragma once

#include "scene/objects/object.h"

extern const object_type tree_type;

/// Whether the JSON object holds an L-system.
bool is_tree_grammar(json_object *definition);
