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
    const object_type *const *types; ///< Those that a file may name. Ends with null.
    material_scope *materials;
    const material *default_material;
};

static inline report *build_report(const builder *build) { return build->in.load->report; }
