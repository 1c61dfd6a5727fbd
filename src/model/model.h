// What a model file holds, as plain data in glTF's terms. Readers check every index; -1 means none.
#pragma once

#include "mesh/mesh.h"
#include "model/camera.h"
#include "model/light.h"
#include "model/material.h"

/// What is added to each vertex at weight 1. Each array may be null.
typedef struct morph_target {
    float3 *positions, *normals, *tangents;
} morph_target;

/// One joint's influence on a vertex. A vertex's weights add up to 1.
typedef struct joint_weight {
    uint32_t joint; ///< Among the skin's joints.
    float weight;
} joint_weight;

typedef struct variant_material {
    int variant, material; ///< With no material, the variant leaves the primitive out.
} variant_material;

/// Geometry of one material.
typedef struct model_primitive {
    mesh *mesh;
    int material;                     ///< Never -1.
    ARRAY(variant_material) variants; ///< The materials that the model's variants give it instead.
    bool only_in_variants;            ///< It replaces a primitive whose uv sets do not suit those variants.
    ARRAY(morph_target) targets;
    joint_weight *joint_weights; ///< `joints_per_vertex` for each vertex, or null.
    size_t joints_per_vertex;
    uint32_t highest_joint;
} model_primitive;

typedef struct model_mesh {
    ARRAY(model_primitive) primitives;
    size_t target_count; ///< The most that any primitive has.
} model_mesh;

typedef struct model_skin {
    size_t joint_count;
    int *joints;           ///< Nodes.
    matrix *inverse_binds; ///< From the mesh's space into each joint's.
} model_skin;

/// Translation, rotation and scale: the parts of a transform that clips animate.
typedef struct node_trs {
    float3 translation;
    float4 rotation;
    float3 scale;
} node_trs;

typedef struct model_node {
    char *name; ///< May be null.
    int parent, mesh, skin, light, camera;
    bool shown;       ///< It belongs to the scene that is drawn.
    bool hidden;      ///< At rest, its meshes and lights are left out, and so are its descendants'.
    matrix to_parent; ///< At rest.
    node_trs placement;
    float *weights;          ///< One for each of the mesh's morph targets.
    ARRAY(matrix) instances; ///< If there are any, the mesh is drawn once under each.
} model_node;

typedef enum clip_property {
    CLIP_TRANSLATION,
    CLIP_ROTATION,
    CLIP_SCALE,
    CLIP_WEIGHTS,
    CLIP_VISIBILITY, ///< One number: 1 for visible, 0 for hidden.
    // The rest are not a node's, but numbers in an item of the model's array of that name.
    CLIP_MATERIAL,
    CLIP_EMISSION,
    CLIP_LIGHT,
    CLIP_CAMERA,
} clip_property;

typedef enum clip_interpolation { CLIP_LINEAR, CLIP_STEP, CLIP_CUBIC } clip_interpolation;

/// The keyframes of one property of one node, material, light or camera.
typedef struct clip_channel {
    union {
        int node, item;
    };
    clip_property property;
    clip_interpolation interpolation;
    size_t key_count, width; ///< At least one keyframe, whose value is `width` numbers.
    float *times;            ///< They never decrease.
    float *values;           ///< A cubic keyframe holds its in-tangent, its value and its out-tangent.
    size_t offset;           ///< In bytes, where its numbers start in the item or among the node's weights.
    float min, max;          ///< The range of an item's numbers, which a spline may overshoot.
} clip_channel;

static inline bool channel_is_of_node(const clip_channel *channel) { return channel->property < CLIP_MATERIAL; }

/// The factors of a material's `emissive`, which clips animate separately.
typedef struct model_emission {
    float3 color;
    float strength;
} model_emission;

float3 emission_radiance(model_emission emission);

typedef struct clip {
    char *name; ///< Never null.
    float duration;
    ARRAY(clip_channel) channels;
} clip;

typedef struct model {
    ARRAY(model_node) nodes;
    ARRAY(int) node_order; ///< Every node, each after its parent.
    ARRAY(model_mesh) meshes;
    ARRAY(material) materials;
    ARRAY(char *) material_names;    ///< Of the first so many, where the format has names. Each may be null.
    ARRAY(model_emission) emissions; ///< One for each material, or none if no clip can animate them.
    ARRAY(model_skin) skins;
    ARRAY(light) lights; ///< Their nodes place them.
    ARRAY(camera) cameras;
    ARRAY(clip) clips;
    ARRAY(char *) variants; ///< Their names.
    float3 origin;          ///< Where its origin lies in the file's coordinates, if it was recentred.
} model;

/// Accepts null, and a model that was only partly read.
void model_destroy(model *source);

void primitive_release(model_primitive *primitive);

/// The first of that name, or -1.
int model_find_node(const model *source, const char *name);

/// Rotates the whole model about its origin, by putting it under a new root.
void model_turn(model *source, float4 rotation);

/// A root at the origin that holds nothing and is in no scene.
model_node model_node_default(void);

/// How many of its nodes have a mesh.
int model_mesh_nodes(const model *source);
