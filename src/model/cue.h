// Which animation clips play when. A list of cues is a timeline, so a pose depends on nothing but the time.
#pragma once

#include "model/model.h"
#include "model/pose.h"

/// From `start` on, a clip takes the place of all before it in the list. Times are in seconds.
typedef struct cue {
    const clip *clip; ///< Null for the rest pose.
    float start, fade;
    float offset; ///< How far into the clip it is at `start`.
    float speed;
    bool loop; ///< Otherwise it holds at its ends.
} cue;

/// In order of their starts, but for the first, which counts as started at any time.
typedef ARRAY(cue) cue_list;

/// How far into its clip the cue is.
float cue_seconds(const cue *cue, double time);
/// How many of the cues have started: at least one.
size_t cues_started(const cue_list *cues, double time);
/// The last cue that has faded in fully, and so hides those before it.
size_t cues_first_showing(const cue_list *cues, double time);
/// Cross-fades the cues into a pose that was made with POSE_BLENDED.
void cues_apply(const cue_list *cues, double time, pose *posed);
