// The PBR (metallic-roughness) materials of a scene file.
#pragma once

#include "scene/load/builder.h"

extern const property_table material_table;

/// Builds every material of the current file's `materials` section, which may be null.
bool build_named_materials(builder *build, json_object *definitions);

/// `value` is a name or a definition, found under `key`. The scene owns the result. Null on failure.
const material *build_material(builder *build, const char *key, json_object *value);

/// One of the scene's own named materials, or null.
const material *scene_material(const scene *scene, const char *name);
/// Tells the scene that something was made from the material, and so must be made again when it changes.
void material_note_copied(scene *scene, const material *source);
/// What `definition` was read into, if writing there changes all that depends on it. Otherwise null.
void *material_values_of(const scene *scene, const material *built, json_object *definition);
/// Whether that value for a numeric key needs no more than to be written: it chooses no alpha mode, and earns no
/// warning.
bool material_takes_live(const char *key, json_object *value);
/// A copy of a model's material, with the keys of `definition` changed. Null on failure.
const material *build_material_over(builder *build, const material *base, json_object *definition);
