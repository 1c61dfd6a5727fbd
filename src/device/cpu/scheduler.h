// Runs a pass's work on the threads: first the geometry stage by stretches of draws, then the rasteriser by tiles.
// How the work is divided never changes a pixel.
#pragma once

#include "device/cpu/kernel_set.h"

enum { MAX_BIN_JOBS = 64 };

typedef struct scheduler {
    const kernel_set *kernels;
    workers *workers;
    bin_job jobs[MAX_BIN_JOBS];
    ARRAY(void *) scratch; ///< One for each thread.
} scheduler;

/// Does the recording's clears and draws, and empties it.
void scheduler_flush(scheduler *scheduler, recording *recording);
void scheduler_draw_fullscreen(scheduler *scheduler, const recording *recording, const bound_shader *shader,
                               const pipeline *pipeline);
/// Calls `task` on the threads, for bands of the area's rows.
void scheduler_for_bands(const scheduler *scheduler, rectangle area, void (*task)(const void *context, rectangle band),
                         const void *context);
void scheduler_free(scheduler *scheduler);
