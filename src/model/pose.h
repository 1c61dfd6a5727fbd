// A model at one moment: its hierarchy flattened, its skins and morph targets applied.
#pragma once

#include "mesh/mesh.h"
#include "model/camera.h"
#include "model/light.h"
#include "model/material.h"

typedef struct model model;

/// One mesh in one place.
typedef struct posed_part {
    mesh *mesh; ///< Owned by the model or, if it deforms, by the pose. It stays the same object from time to time.
    const material *material;
    matrix transform;   ///< Into the model's space.
    int material_index; ///< Among the model's. `material` is a copy of that one if the clip changes it.
    uint32_t mesh_node; ///< Its node's place among those that have a mesh.
    bool moves;         ///< The clip changes its place, its shape, its material or its visibility.
} posed_part;

typedef struct pose {
    ARRAY(posed_part) parts; ///< Those that are visible now.
    ARRAY(light) lights;
    ARRAY(camera) cameras;
    struct pose_state *state;
} pose;

enum { POSE_BLENDED = -2 }; ///< In a clip's place: a pose that is for pose_blend.

/// A pose of `source` under one of its clips, or at rest if `clip` is -1, set to time 0. The model must outlive it.
pose *pose_create(const model *source, int clip, report *report);
void pose_destroy(pose *pose);

/// Gives the parts the materials of one of the model's variants.
void pose_use_variant(pose *pose, int variant);

/// Whether the pose has a clip that takes any time.
bool pose_plays(const pose *pose);
/// Moves to `seconds` into the clip, holding at its ends. Does no work if nothing would change.
void pose_set_time(pose *pose, float seconds);

typedef struct clip_layer {
    const struct clip *clip; ///< One of the model's.
    float seconds, weight;
} clip_layer;

/// Starts at rest, and moves toward each clip in turn by its weight, from 0 to 1.
void pose_blend(pose *pose, const clip_layer *layers, size_t count);
/// The same, but what a clip leaves alone moves toward rest. A null clip is the rest pose. Does no work if nothing
/// would change.
void pose_cross_fade(pose *pose, const clip_layer *layers, size_t count);

const model *pose_model(const pose *pose);
/// From one of the model's nodes into the model's space, now.
const matrix *pose_node(const pose *pose, size_t node);
