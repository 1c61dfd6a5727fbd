// The values of animated properties, and the transforms that they give a node.
#pragma once

#include "formats/fbx/curve.h"
#include "model/model.h"

/// How an animation layer joins those below it.
typedef struct fbx_layer {
    float weight;
    bool adds;             ///< Otherwise it overrides them.
    bool composes_turns;   ///< It mixes rotations as wholes, and not angle by angle.
    bool multiplies_scale; ///< It mixes scales by multiplying.
} fbx_layer;

/// What one layer does to one property.
typedef struct fbx_track {
    fbx_layer layer;
    const fbx_curve *curves[3];
    float3 constants; ///< Where there is no curve.
} fbx_track;

/// A property of three numbers, or of one in x.
typedef struct fbx_animated {
    float3 rest;
    ARRAY(fbx_track) tracks; ///< Those of the take that is being read, from the bottom layer up.
} fbx_animated;

/// FBX's InheritType.
typedef enum fbx_inheritance {
    FBX_SCALE_ALONG_OWN_AXES, ///< RrSs: the parent's scale multiplies the node's own, and never shears it.
    FBX_SCALE_AS_USUAL,       ///< RSrs.
    FBX_SCALE_IGNORED,        ///< Rrs: Maya's segment scale compensation.
} fbx_inheritance;

typedef struct fbx_node fbx_node;

struct fbx_node {
    const fbx_object *object;
    const fbx_node *parent; ///< Null for the root.
    fbx_animated translation, rotation, scaling, visibility;
    float3 rotation_offset, rotation_pivot, scaling_offset, scaling_pivot;
    float4 pre_rotation, post_rotation;
    int rotation_order;
    fbx_inheritance inheritance;
    bool inherits_visibility;
    bool is_lower_lod; ///< It is, or is under, a LOD group's child other than the first.
    int placed;        ///< Its node in the model.
    int unscaler;      ///< The model's node above that, which translates and undoes the parent's scale, or -1.
};

typedef ARRAY(const fbx_curve *) fbx_curve_list;

/// A time at which properties are sampled, and a record of what that took.
typedef struct fbx_moment {
    double seconds;
    size_t steps;         ///< Counts the work.
    bool tracked;         ///< A track was met.
    fbx_curve_list *used; ///< If not null, it gets each curve that varies.
} fbx_moment;

/// Reads all that the node's object says about its transform. Its `object` and `parent` are set.
void fbx_node_read(fbx_node *node);

float3 fbx_sample(const fbx_animated *property, fbx_moment *moment);

// Together, the node's transform within its parent's.
float3 fbx_translation(const fbx_node *node, fbx_moment *moment);
float3 fbx_unscaling(const fbx_node *node, fbx_moment *moment); ///< Only for a node with an `unscaler`.
float4 fbx_rotation(const fbx_node *node, fbx_moment *moment);
float3 fbx_scale(const fbx_node *node, fbx_moment *moment);

bool fbx_is_visible(const fbx_node *node, fbx_moment *moment);
/// What places the node's mesh, but not its children.
node_trs fbx_geometric_transform(const fbx_node *node);
