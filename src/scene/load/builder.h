// The state of turning a scene's JSON into objects.
#pragma once

#include "scene/scene.h"

struct builder {
    reader in;
    scene *scene;
    const object_type *const *types; ///< Those that a file may name. Ends with null.
    material_scope *materials;
    const material *default_material;
    struct part_scope *part; ///< The innermost that is being built, or null.
    object_list *made;       ///< Gets each object, even one that then fails.
};

static inline report *build_report(const builder *build) { return build->in.load->report; }
