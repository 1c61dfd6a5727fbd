// What `render` is to write, worked out from the flags before anything is loaded.
#pragma once

#include "options.h"

/// A frame's files are one for each channel, and then its labels.
enum { LABELS_FILE = CHANNELS, FRAME_FILES };

typedef struct render_plan {
    options chosen;                    ///< With the frames filled in.
    const char *patterns[FRAME_FILES]; ///< Null for what is not wanted.
    const char *video;
    long first_frame, end_frame; ///< This shard's.
    long first_input, end_input;
} render_plan;

/// Returns EXIT_DONE, or prints what is wrong and returns another exit status.
int plan_render(const options *chosen, render_plan *plan);
