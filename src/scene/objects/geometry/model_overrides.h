// The keys by which a scene changes what is inside a model: `materials` and `nodes`.
#pragma once

#include "model/model.h"
#include "model/pose.h"
#include "scene/objects/object.h"

typedef struct node_values {
    bool visible;
    json_object *material;
} node_values;

extern const property_table node_table;

/// All zeros changes nothing. The object's store owns the arrays.
typedef struct model_overrides {
    const model *source;
    const material **materials;       ///< For each of the model's, another or null.
    struct node_override *mesh_nodes; ///< For each node that has a mesh.
} model_overrides;

/// `materials` and `nodes` are the keys' values, or null.
bool model_overrides_build(builder *build, const model *source, json_object *materials, json_object *nodes,
                           model_overrides *made);
/// The material in which to draw a part, or null if it is hidden. `replacement` is the object's own, or null.
const material *model_overrides_material(const model_overrides *overrides, const posed_part *part,
                                         const material *replacement);
