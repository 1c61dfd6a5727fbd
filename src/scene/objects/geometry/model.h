// `group` and `model`: models from files, with skeletal animation, and parts.
#pragma once

#include "model/cue.h"
#include "scene/objects/object.h"

extern const object_type group_type, model_type;

enum { MAX_POSE_FILES = 10000 };

/// A page of a flip-book.
typedef struct pose_file {
    bool given;
    const char *file;
} pose_file;

extern const property_table pose_file_table;

/// Reads a model, which the assets then own. Null on failure.
const model *build_model_file(builder *build, const char *path);

/// `choice`, found under `key`, is a clip's name or index; true or null for the first; or false, which gives -1.
bool choose_model_clip(builder *build, const char *key, json_object *choice, const model *source, int *chosen);

/// A model's timeline: what its own keys play, and then its `cues`. Null for any other object.
const cue_list *object_cues(const object *self);

/// Adds a model's meshes and lights to the frame as part of `self`. `changes` is for one page among others.
void object_emit_pose(const object *self, const pose *posed, const matrix *transform, bool changes, frame *frame);
