// What `render` is to write, worked out from the flags before anything is loaded.
#pragma once

#include "views.h"

/// A frame's files are one for each channel, and then its labels.
enum { LABELS_FILE = CHANNELS, FRAME_FILES };

/// For standard output, unless the name gives another.
static inline const char *usual_format(int file) {
    return file == LABELS_FILE ? "json" : file == DIO_CHANNEL_COLOR ? "png" : "npy";
}

typedef struct render_plan {
    options chosen;                    ///< With the frames filled in.
    const char *patterns[FRAME_FILES]; ///< Null for what is not wanted.
    const char *video;
    view_set views;
    /// This shard's shots. A shot is one view of one frame, and is numbered frame * views + view.
    long long first_shot, end_shot;
    long first_input, end_input;
} render_plan;

/// Free the plan in any case. Returns EXIT_DONE, or prints what is wrong and returns another exit status.
int plan_render(const options *chosen, render_plan *plan);
void plan_free(render_plan *plan);
