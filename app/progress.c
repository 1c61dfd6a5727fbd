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

void progress_step(progress *bar) {
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    double now = (double)clock.tv_sec + (double)clock.tv_nsec / 1e9;
    bar->done++;
    // The first frame also compiles the shaders, so the pace is measured from its end.
    if (bar->drawn++ == 0) bar->first_drawn = now;
    bool is_due = bar->drawn <= 2 || now - bar->last_shown >= SECONDS_BETWEEN_UPDATES;
    if (bar->total < 2 || !is_due || !isatty(STDERR_FILENO)) return;
    bar->last_shown = now;
    char time_left[64] = "";
    if (bar->drawn > 1) {
        long left = lround((now - bar->first_drawn) / (double)(bar->drawn - 1) * (double)(bar->total - bar->done));
        snprintf(time_left, sizeof time_left, ", %ld:%02ld:%02ld left", left / 3600, left / 60 % 60, left % 60);
    }
    const int width = sizeof FULL_BAR - 1;
    fprintf(stderr, ERASE_LINE "[%-*.*s] %lld of %lld%s", width, (int)(width * bar->done / bar->total), FULL_BAR,
            bar->done, bar->total, time_left);
    on_screen = true;
}

void progress_hide(void) {
    if (atomic_exchange(&on_screen, false)) fputs(ERASE_LINE, stderr);
}
