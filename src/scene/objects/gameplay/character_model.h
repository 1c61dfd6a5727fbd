// A character's body when it comes from model files: one with skeletal animation clips, or a flip-book of poses.
#pragma once

#include "model/model.h"
#include "model/pose.h"
#include "scene/load/builder.h"

typedef enum gait_clip { CLIP_IDLE, CLIP_WALK, CLIP_RUN, GAIT_CLIPS } gait_clip;

typedef struct character_model {
    json_object *choices[GAIT_CLIPS];
    value_list files;
    float fps;

    const clip *clips[GAIT_CLIPS]; ///< Each may be null.
    ARRAY(pose *) poses;           ///< None, one, or the pages of a flip-book.
    const pose *current;
} character_model;

/// The phase and blend weights of a walk cycle.
typedef struct model_gait {
    float cycle;    ///< 0 to 1.
    float effort;   ///< Its speed as a multiple of its walking speed, smoothed.
    float run_from; ///< The effort at which it is fully running.
} model_gait;

/// `source` is null for a flip-book, or for no model at all.
bool character_model_build(builder *build, character_model *body, const model *source);
void character_model_free(character_model *body);

/// Cycles a second.
float character_model_rate(const character_model *body, model_gait gait);
/// Sets `current`.
void character_model_pose(character_model *body, model_gait gait, double time);
