#include "view/pacer.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

// Seconds a frame. A step up may double the time, so they lie more than a factor of two apart.
static const double TOO_SLOW = 1.0 / 20, ROOM_TO_RISE = 1.0 / 45, HOPELESS = 1.0 / 4;
// How long a view must be still to get every pixel, and then the better quality.
static const double SHARPEN_AFTER = 0.3, IMPROVE_AFTER = 1.2;
// Leaving that quality again may mean baking a sky or probes anew. The wait grows by this many times what that took.
static const double PATIENCE = 5;
// A step up that is taken back this soon has failed. Each step down holds for at least the delay, against flicker.
static const double FAILED_RISE_SECONDS = 5, MIN_RISE_DELAY = 2;
// Below this, too little is left to see, and the triangles cost more than the pixels anyway.
enum { MIN_PIXELS = 400 * 240 };

static dio_draw_options options_at(const pacer *pace, int step, int width, int height) {
    double scale = pow(2, -fmax(step, 0) / 2);
    // Only a screenshot is path traced.
    const dio_quality held = pace->held_quality == DIO_QUALITY_PHOTO ? DIO_QUALITY_HIGH : pace->held_quality;
    dio_quality adapted = step < 0 ? DIO_QUALITY_MEDIUM : DIO_QUALITY_LOW;
    return (dio_draw_options){.width = (int)ceil(width * scale),
                              .height = (int)ceil(height * scale),
                              .quality = pace->holds_quality ? held : adapted};
}

static int coarsest_step(int width, int height) { return (int)fmax(log2((double)width * height / MIN_PIXELS), 0); }

bool pacer_plan(pacer *pace, uint64_t fingerprint, int width, int height, double now) {
    if (pace->step > coarsest_step(width, height)) pace->step = coarsest_step(width, height);
    pace->moving = fingerprint != pace->fingerprint;
    pace->fingerprint = fingerprint;
    int step = pace->step;
    if (!pace->moving && now > pace->changed_at + SHARPEN_AFTER && step > 0) step = 0;
    if (!pace->moving && now > pace->changed_at + IMPROVE_AFTER + PATIENCE * pace->return_cost) step = -1;
    dio_draw_options wanted = options_at(pace, step, width, height), *drawn = &pace->drawn;
    bool same = wanted.width == drawn->width && wanted.height == drawn->height && wanted.quality == drawn->quality;
    if (same && !pace->moving) return false;
    if (!same) pace->sample_count = -1; // The first picture of a kind pays for new targets and shaders.
    pace->returning = pace->moving && wanted.quality != drawn->quality && drawn->width > 0;
    *drawn = wanted;
    return true;
}

static int compare_seconds(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void adapt(pacer *pace, double typical, double now) {
    if (typical > TOO_SLOW) {
        // A rise that did not last is not tried again for ever longer.
        pace->rise_delay =
            now - pace->last_rise < FAILED_RISE_SECONDS ? 2 * fmax(pace->rise_delay, MIN_RISE_DELAY) : MIN_RISE_DELAY;
        pace->no_rise_until = now + pace->rise_delay;
        pace->step += (int)ceil(log2(typical / TOO_SLOW));
    } else if (typical < ROOM_TO_RISE && now >= pace->no_rise_until && pace->step >= 0) {
        pace->step--;
        pace->last_rise = now;
    }
}

void pacer_record(pacer *pace, double drawing_seconds, double seconds, double now) {
    assert(drawing_seconds <= seconds);
    pace->seconds = seconds;
    if (!pace->moving) return;
    pace->changed_at = now;
    if (pace->returning) pace->return_cost = seconds;
    if (pace->sample_count++ < 0) return;
    assert(pace->sample_count <= PACER_SAMPLES);
    // When drawing is quick, the rest of the frame is the wait for vsync, which fewer pixels would not shorten.
    pace->samples[pace->sample_count - 1] = drawing_seconds < ROOM_TO_RISE ? drawing_seconds : seconds;
    qsort(pace->samples, (size_t)pace->sample_count, sizeof *pace->samples, compare_seconds);
    // The median ignores a frame that compiled a shader. Very slow frames cannot wait for enough samples.
    int enough = pace->samples[0] < HOPELESS ? PACER_SAMPLES : pace->rise_delay > 0 ? 2 : 1;
    if (pace->sample_count < enough) return;
    adapt(pace, pace->samples[(pace->sample_count - 1) / 2], now);
    pace->sample_count = 0;
}
