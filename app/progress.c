#include "progress.h"

#include <math.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#define ERASE_LINE "\r\033[K"

static const char FULL_BAR[] = "########################";
static const double SECONDS_BETWEEN_UPDATES = 0.1;

static atomic_bool on_screen;

static double seconds_now(void) {
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    return (double)clock.tv_sec + (double)clock.tv_nsec / 1e9;
}

// `pace` is in seconds for each frame, or 0 if it is not known yet.
static void show(progress *bar, double fraction, double pace) {
    if (!isatty(STDERR_FILENO)) return;
    bar->last_shown = seconds_now();
    const double done = (double)bar->done + fraction, total = (double)bar->total;
    char count[64], time_left[64] = "";
    if (bar->total > 1)
        snprintf(count, sizeof count, "%lld of %lld", bar->done, bar->total);
    else
        snprintf(count, sizeof count, "%d%%", (int)(100 * done));
    if (pace > 0) {
        long left = lround(pace * (total - done));
        snprintf(time_left, sizeof time_left, ", %ld:%02ld:%02ld left", left / 3600, left / 60 % 60, left % 60);
    }
    const int width = sizeof FULL_BAR - 1;
    fprintf(stderr, ERASE_LINE "[%-*.*s] %s%s", width, (int)(width * done / total), FULL_BAR, count, time_left);
    on_screen = true;
}

void progress_step(progress *bar) {
    const double now = seconds_now();
    bar->done++;
    // The first frame also compiles the shaders, so the pace is measured from its end.
    if (bar->drawn++ == 0) bar->first_drawn = now;
    if (bar->total > 1 && (bar->drawn <= 2 || now - bar->last_shown >= SECONDS_BETWEEN_UPDATES))
        show(bar, 0, bar->drawn > 1 ? (now - bar->first_drawn) / (double)(bar->drawn - 1) : 0);
}

void progress_within_frame(progress *bar, double fraction) {
    const double now = seconds_now(), drawn = (double)bar->drawn + fraction;
    if (bar->first_told == 0) {
        bar->first_told = now;
        bar->first_part = drawn;
    }
    if (now - bar->last_shown >= SECONDS_BETWEEN_UPDATES)
        show(bar, fraction, drawn > bar->first_part ? (now - bar->first_told) / (drawn - bar->first_part) : 0);
}

void progress_hide(void) {
    if (atomic_exchange(&on_screen, false)) fputs(ERASE_LINE, stderr);
}
