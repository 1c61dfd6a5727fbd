// The state of turning a scene's JSON into objects.
#pragma once

#include "scene/scene.h"

/// One file's named materials.
typedef struct material_scope {
    const struct material_scope *outer; ///< That of the file which included this one.
    bool replaces;                      ///< It wins over the scope within it.
    json_object *definitions;
    map built;
} material_scope;

struct builder {
    reader in;
    scene *scene;
    material_scope *materials;
    const material *default_material;
};

/// Reads a list of objects, which may be null, into the scene under `parent`. `key` is the list's own.
bool build_objects(builder *build, const char *key, json_object *list, object *parent);

/// The same for a file's named materials and then its objects.
bool build_contents(builder *build, const scene_values *values, object *parent);

static inline report *build_report(const builder *build) { return build->in.load->report; }
