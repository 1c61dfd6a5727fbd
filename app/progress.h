// A progress bar with the time left, on standard error if that is a terminal.
#pragma once

typedef struct progress {
    long long total, done; ///< In frames. The caller counts those that it skips as done.
    long long drawn;
    double first_drawn, last_shown; ///< In seconds.
    double first_told, first_part;  ///< When a part of a frame was first counted, and how much was drawn by then.
} progress;

/// Counts a frame that was drawn.
void progress_step(progress *bar);
/// Counts a part of a frame that takes long.
void progress_within_frame(progress *bar, double fraction);
/// Takes the bar off the screen, until the next step. Safe on any thread.
void progress_hide(void);
