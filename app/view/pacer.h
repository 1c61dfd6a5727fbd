// Chooses each picture's resolution and quality: coarse enough to keep up while things move, and fine once they stop.
#pragma once

#include <diorama/diorama.h>

enum { PACER_SAMPLES = 5 };

/// All zeros starts at `low` and at full resolution, and adapts both.
typedef struct pacer {
    bool holds_quality;
    dio_quality held_quality;

    int step; ///< Each one halves the pixels. -1 is full resolution at `medium`.
    double samples[PACER_SAMPLES];
    int sample_count;
    double no_rise_until, rise_delay, last_rise;

    uint64_t fingerprint;
    double changed_at, return_cost;
    bool returning;         ///< From a refined picture to the quality for movement.
    bool moving;            ///< The picture that is planned shows a change, and does not merely refine.
    dio_draw_options drawn; ///< The last plan.
    double seconds;         ///< How long that took.
} pacer;

/// Whether to draw now, for a window of that size. If so, `drawn` has the size and the quality.
/// `fingerprint` changes whenever the picture would.
bool pacer_plan(pacer *pace, uint64_t fingerprint, int width, int height, double now);
/// Reports how long the planned picture took: to draw, and in all to reach the screen, which may wait for vsync.
void pacer_record(pacer *pace, double drawing_seconds, double seconds, double now);
