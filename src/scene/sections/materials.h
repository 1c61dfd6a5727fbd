// The PBR (metallic-roughness) materials of a scene file.
#pragma once

#include "scene/load/builder.h"

extern const property_table material_table;

/// Builds every material of the current file's `materials` section, which may be null.
bool build_named_materials(builder *build, json_object *definitions);

/// `value` is a name or a definition, found under `key`. The scene owns the result. Null on failure.
const material *build_material(builder *build, const char *key, json_object *value);
