// Encodes and writes one frame on another thread, while the next is drawn.
#pragma once

#include "output_name.h"
#include "plan.h"
#include "video.h"

#include <pthread.h>

typedef struct drawn_frame {
    dio_image *images[CHANNELS];
    char *labels;
    file_name names[FRAME_FILES]; ///< Empty for what is not to be written.
    video *video;                 ///< Takes the colour image. May be null.
} drawn_frame;

void drawn_frame_free(drawn_frame *drawn);

/// Starts as all zeros.
typedef struct writer {
    drawn_frame frame;
    pthread_t thread;
    bool busy, failed;
} writer;

/// Takes over the frame. Returns false, and drops it, if an earlier one failed. Failures are printed.
bool writer_take(writer *writer, drawn_frame *drawn);
/// Returns whether every frame was written.
bool writer_wait(writer *writer);
